library_sources += files('determinant.c', 'gauge.c', 'kin.c', 'moves.c', 'search.c', 'shortlist.c')
kernel_sources += files('gauge_kernel.c')
