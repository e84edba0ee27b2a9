library_sources += files('clock.c', 'error.c', 'names.c', 'version.c')
