library_sources += files(
  'append.c',
  'clock.c',
  'deadline.c',
  'error.c',
  'names.c',
  'square.c',
  'version.c',
)
