library_tests += files('test_code.c', 'test_constellation.c', 'test_draw.c', 'test_fading.c')
