parity_sources = files('alist.c', 'graph.c', 'parity.c', 'solver.c', 'triangle.c')
library_sources += parity_sources + files(
  'cyclic.c',
  'dvb_tables.c',
  'interleaver.c',
  'nr.c',
  'nr_tables.c',
  'outer.c',
  'standards.c',
  'wifi_tables.c',
)
kernel_sources += files('propagate_kernel.c')
