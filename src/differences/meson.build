library_sources += files(
  'broad.c',
  'determinant.c',
  'gauge.c',
  'kin.c',
  'moves.c',
  'search.c',
  'shortlist.c',
  'sieve.c',
)
kernel_sources += files('gauge_kernel.c', 'sieve_kernel.c')
