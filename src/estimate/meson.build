library_sources += files('link.c', 'rates.c', 'stop.c', 'tally.c')
