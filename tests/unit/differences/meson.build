library_tests += files('test_determinant.c')
