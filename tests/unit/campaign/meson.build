program_tests += files('test_campaign.c', 'test_mending.c', 'test_own_code.c', 'test_pasting.c', 'test_understanding.c')
