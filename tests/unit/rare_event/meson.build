library_tests += files('test_rare_event.c')
slow_tests += files('test_coverage.c', 'test_sieved.c')
