kernel_harness = executable(
  'kernels',
  'kernels.c',
  'references.c',
  'timing.c',
  dependencies: [library_dep, cmocka],
  include_directories: '../unit',
)
test(
  'kernels',
  kernel_harness,
  suite: 'unit',
  protocol: 'tap',
  env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
  timeout: 600,
)
benchmark('kernels', kernel_harness, args: '--time', timeout: 600)
