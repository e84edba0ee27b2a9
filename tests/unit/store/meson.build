program_tests += files('test_damage.c', 'test_file.c', 'test_lock.c', 'test_results.c')
slow_program_tests += files('test_damage_at_length.c')
