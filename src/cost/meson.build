library_sources += files('forecast.c', 'reach.c', 'trial.c')
