cmocka = dependency('cmocka', required: get_option('tests'))
if cmocka.found()
  subdir('unit')
  subdir('kernels')
endif
subdir('bench')
subdir('fuzz')

# For system/test_other_cpus.py.
executable(
  'print_counts',
  'system/print_counts.c',
  dependencies: library_dep,
  build_by_default: cmocka.found(),
)
