program_sources += files(
  'crew.c',
  'engine.c',
  'launch.c',
  'master.c',
  'net.c',
  'protocol.c',
  'saver.c',
  'signals.c',
  'worker.c',
)
