library_tests += files('test_code.c', 'test_weights.c')
