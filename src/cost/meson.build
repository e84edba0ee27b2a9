library_sources += files('forecast.c', 'trial.c')
