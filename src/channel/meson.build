library_sources += files('block_fading.c', 'fading.c', 'profile.c', 'transmitter.c')
kernel_sources += files('transmit_kernel.c')
