library_tests += files('test_api.c')
