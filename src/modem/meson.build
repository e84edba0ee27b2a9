library_sources += files('builtin_constellations.c', 'constellation.c')
