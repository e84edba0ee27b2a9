library_sources += files('caveat.c', 'rates.c', 'stop.c', 'tally.c')
