library_sources += files('rates.c', 'stop.c', 'tally.c')
