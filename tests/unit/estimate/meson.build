library_tests += files('test_counting.c')
