library_tests += files('test_settings.c')
