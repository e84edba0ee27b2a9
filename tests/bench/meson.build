if get_option('program')
  benchmark(
    'checkpoint',
    executable('checkpoint', 'checkpoint.c', dependencies: program_dep, build_by_default: false),
    timeout: 300,
  )
endif

if get_option('program')
  benchmark(
    'schedule',
    executable(
      'schedule',
      'schedule.c',
      'simulated_cluster.c',
      dependencies: program_dep,
      build_by_default: false,
    ),
    timeout: 1800,
  )
endif
