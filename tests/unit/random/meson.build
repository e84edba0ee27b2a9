library_tests += files('test_draw.c')
