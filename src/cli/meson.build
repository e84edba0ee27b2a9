main_source = files('main.c')
program_sources += files(
  'check.c',
  'cli.c',
  'codes.c',
  'difference.c',
  'explain.c',
  'inspect.c',
  'inspection.c',
  'merge.c',
  'options.c',
  'progress.c',
  'prune.c',
  'replay.c',
  'run.c',
  'selection.c',
  'show.c',
  'table.c',
)
