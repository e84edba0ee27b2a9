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

itpp = dependency('itpp', required: false)
if itpp.found() and add_languages('cpp', required: false, native: false)
  race_deps = [library_dep, itpp, cc.find_library('dl', required: false)]
  race = static_library(
    'race',
    'itpp_peer.cpp',
    'race.c',
    cpp_args: '-DNDEBUG',
    dependencies: race_deps,
    build_by_default: false,
  )
  foreach name : ['coded', 'speed', 'sweep']
    benchmark(
      name,
      executable(
        name,
        name + '.c',
        link_with: race,
        link_language: 'cpp',
        dependencies: race_deps,
        build_by_default: false,
      ),
      timeout: 1800,
    )
  endforeach
endif

benchmark(
  'rare_event',
  executable('rare_event', 'rare_event.c', dependencies: library_dep, build_by_default: false),
  timeout: 300,
)

if cmocka.found()
  benchmark(
    'soft',
    executable(
      'soft',
      'soft.c',
      dependencies: [library_dep, cmocka],
      include_directories: '../unit',
      build_by_default: false,
    ),
    timeout: 300,
  )
endif

benchmark(
  'ldpc',
  executable(
    'ldpc',
    'ldpc.c',
    dependencies: library_dep,
    include_directories: '../unit',
    build_by_default: false,
  ),
  timeout: 1800,
)
