library_sources += files('append.c', 'clock.c', 'deadline.c', 'error.c', 'names.c', 'version.c')
