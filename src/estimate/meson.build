library_sources += files('auto.c', 'monte_carlo.c', 'simulator.c')
