library_sources += files('constellation.c')
