if get_option('program')
  test(
    'test_schedule',
    executable(
      'test_schedule',
      'test_schedule.c',
      '../../bench/simulated_cluster.c',
      dependencies: [program_dep, cmocka],
      include_directories: ['..', '../../bench'],
    ),
    suite: 'unit',
    protocol: 'tap',
    env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
    timeout: 600,
  )
endif
