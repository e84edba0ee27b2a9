library_tests += files(
  'test_alist.c',
  'test_interleaver.c',
  'test_ldpc_decoders.c',
  'test_standard_codes.c',
)
slow_tests += files('test_ldpc_curves.c')
