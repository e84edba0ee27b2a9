library_tests += files('test_expression.c')
