library_sources += files('code.c', 'frames.c', 'inspection.c', 'receiver.c')
