library_sources += files('link.c', 'rates.c', 'stop.c', 'tally.c')
library_sources += files('rare_event.c', 'rare_event_plan.c', 'rare_event_proposal.c', 'rare_event_tilt.c')
