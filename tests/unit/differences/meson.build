library_tests += files('test_determinant.c', 'test_kin.c', 'test_sieve.c')
