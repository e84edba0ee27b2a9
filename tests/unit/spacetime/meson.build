library_tests += files('test_code.c', 'test_weights.c')

itpp = dependency('itpp', required: false)
if itpp.found() and add_languages('cpp', required: false, native: false)
  test(
    'test_against_itpp',
    executable('test_against_itpp', 'test_against_itpp.cpp', dependencies: [library_dep, itpp]),
    suite: 'unit',
    protocol: 'tap',
  )
endif
