library_sources += files('batch.c', 'circuit_layout.c', 'circuit_trace.c', 'level.c')
kernel_sources += files('batch_kernel.c', 'circuit_kernel.c')
