program_tests += files('test_campaign.c', 'test_expression.c', 'test_mending.c', 'test_own_code.c', 'test_weights.c')
