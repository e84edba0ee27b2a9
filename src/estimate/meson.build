library_sources += files(
  'auto.c',
  'causes.c',
  'link.c',
  'monte_carlo.c',
  'rare_event.c',
  'rare_event_plan.c',
  'rare_event_proposal.c',
  'rare_event_tilt.c',
  'rates.c',
  'simulator.c',
  'stop.c',
  'tally.c',
)
