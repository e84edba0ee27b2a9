library_sources += files('stream.c')
kernel_sources += files('draw_kernel.c')
