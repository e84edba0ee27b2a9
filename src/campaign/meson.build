program_libraries += dependency('libconfig')
campaign_sources = files(
  'campaign.c',
  'curve.c',
  'document.c',
  'expression.c',
  'form.c',
  'labels.c',
  'mend.c',
  'override.c',
  'read_channel.c',
  'read_code.c',
  'read_matrix.c',
  'read_modulation.c',
  'read_points.c',
  'scanner.c',
  'setting.c',
  'sweep.c',
  'text.c',
  'weights.c',
)
program_sources += campaign_sources
