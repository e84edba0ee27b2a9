library_sources += files('builtin_codes.c', 'channel.c', 'code.c', 'constellation.c', 'stream.c')
