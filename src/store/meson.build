program_sources += files(
  'bind.c',
  'curve.c',
  'curve_group.c',
  'disk.c',
  'file.c',
  'h5.c',
  'h5_dataset.c',
  'h5_heap.c',
  'h5_image.c',
  'lock.c',
  'merge.c',
  'output.c',
  'results.c',
  'rows.c',
  'seal.c',
  'settings.c',
)
program_libraries += [
  dependency('hdf5', language: 'c', version: '>=1.10.2', include_type: 'system'),
  dependency('threads'),
  dependency('zlib', version: '>=1.2.9'),
]
