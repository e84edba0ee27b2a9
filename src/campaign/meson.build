program_libraries += dependency('libconfig')
campaign_sources = files(
  'campaign.c',
  'curve.c',
  'document.c',
  'keys.c',
  'labels.c',
  'mend.c',
  'notes.c',
  'override.c',
  'pasted.c',
  'read_code.c',
  'read_matrix.c',
  'read_modulation.c',
  'read_outer_code.c',
  'read_points.c',
  'read_settings.c',
  'scanner.c',
  'setting.c',
  'setting_matrix.c',
  'sweep.c',
)
program_sources += campaign_sources
