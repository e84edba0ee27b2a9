library_sources += files(
  'builtin_codes.c',
  'channel.c',
  'code.c',
  'constellation.c',
  'energy.c',
  'stream.c',
  'transmitter.c',
)
kernel_sources += files('draw_kernel.c', 'transmit_kernel.c')
