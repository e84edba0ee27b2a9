library_sources += files('causes.c', 'notes.c', 'properties.c', 'replay.c', 'report.c')
