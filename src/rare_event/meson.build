library_sources += files(
  'contest.c',
  'heavy.c',
  'mismatch.c',
  'noise.c',
  'outliers.c',
  'pilot.c',
  'plan.c',
  'proposal.c',
  'sampler.c',
  'tilt.c',
)
