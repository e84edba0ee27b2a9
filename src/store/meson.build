program_sources += files(
  'bind.c',
  'curve.c',
  'curve_group.c',
  'file.c',
  'h5.c',
  'h5_image.c',
  'lock.c',
  'output.c',
  'results.c',
  'rows.c',
)
program_libraries += [
  dependency('hdf5', language: 'c', version: '>=1.10.2', include_type: 'system'),
  dependency('threads'),
]
