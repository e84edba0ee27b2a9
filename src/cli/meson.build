main_source = files('main.c')
program_sources += files('cli.c', 'options.c')
program_sources += files('merge.c', 'show.c', 'table.c')
program_sources += files('difference.c', 'inspect.c', 'inspection.c')

program_sources += files('progress.c', 'run.c')
program_sources += files('explain.c', 'replay.c', 'selection.c')
program_sources += files('check.c', 'codes.c', 'cost.c', 'trial.c')
