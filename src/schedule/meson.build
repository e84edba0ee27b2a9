program_sources += files('outlook.c', 'pace.c', 'point.c', 'schedule.c')
