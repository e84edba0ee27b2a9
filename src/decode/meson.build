library_sources += files('soft.c', 'soft_tree.c')
library_sources += files(
  'alphabet.c',
  'batch_decoder.c',
  'branches.c',
  'conditional.c',
  'decoder.c',
  'detector.c',
  'exhaustive.c',
  'factor.c',
  'filter.c',
  'kind.c',
  'linear.c',
  'list.c',
  'prior.c',
  'separators.c',
  'sphere.c',
  'structure.c',
  'triangle.c',
)
kernel_sources += files(
  'detect_kernel.c',
  'factor_kernel.c',
  'filter_kernel.c',
  'list_kernel.c',
  'search_kernel.c',
)
