library_tests += files('test_fading.c')
