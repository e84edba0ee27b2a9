library_sources += files('soft.c', 'soft_tree.c')
library_sources += files(
  'batch_decoder.c',
  'branches.c',
  'conditional.c',
  'decoder.c',
  'detector.c',
  'exhaustive.c',
  'kind.c',
  'linear.c',
  'prior.c',
  'separators.c',
  'sphere.c',
  'structure.c',
  'triangle.c',
)
kernel_sources += files('detect_kernel.c', 'search_kernel.c')
