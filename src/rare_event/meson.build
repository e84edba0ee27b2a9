library_sources += files('plan.c', 'proposal.c', 'sampler.c', 'tilt.c')
