library_tests += files('test_structure.c')
