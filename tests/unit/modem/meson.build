library_tests += files('test_constellation.c')
