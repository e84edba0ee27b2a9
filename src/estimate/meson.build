library_sources += files('auto.c', 'coded.c', 'monte_carlo.c', 'simulator.c')
