library_sources += files('builtin_codes.c', 'code.c', 'energy.c', 'weights.c')
