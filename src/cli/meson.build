main_source = files('main.c')
program_sources += files('cli.c', 'options.c')
