program_tests += files('test_file.c', 'test_lock.c', 'test_results.c')
