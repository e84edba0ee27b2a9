library_sources += files(
  'branches.c',
  'conditional.c',
  'decoder.c',
  'exhaustive.c',
  'kind.c',
  'linear.c',
  'separators.c',
  'sphere.c',
  'structure.c',
  'triangle.c',
)
