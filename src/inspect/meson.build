library_sources += files('causes.c', 'properties.c', 'replay.c')
