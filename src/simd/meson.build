library_sources += files('level.c')
