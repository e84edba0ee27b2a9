library_sources += files('fading.c', 'transmitter.c')
kernel_sources += files('transmit_kernel.c')
