library_tests += files('test_decoder.c', 'test_exactness.c', 'test_filters.c', 'test_structure.c')
slow_tests += files('test_exactness_at_length.c')
library_tests += files('test_soft.c', 'test_soft_filters.c')
