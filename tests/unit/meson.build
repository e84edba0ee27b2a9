# Each folder adds its test_*.c files to these lists. Slow tests run only with `--suite slow`.
library_tests = []
program_tests = []
slow_tests = []
slow_program_tests = []

subdir('notation')
subdir('random')
subdir('outer')
subdir('modem')
subdir('spacetime')
subdir('channel')
subdir('decode')
subdir('differences')
subdir('link')
subdir('rare_event')
subdir('estimate')
subdir('api')
subdir('campaign')
subdir('schedule')
subdir('store')

fs = import('fs')
suites = [['unit', library_tests, library_dep], ['slow', slow_tests, library_dep]]
if get_option('program')
  suites += [['unit', program_tests, program_dep], ['slow', slow_program_tests, program_dep]]
endif
foreach suite : suites
  foreach source : suite[1]
    name = fs.stem(source)
    test(
      name,
      executable(
        name,
        source,
        c_args: '-DTEST_DATA="@0@"'.format(meson.project_source_root() / 'tests' / 'data'),
        dependencies: [suite[2], cmocka],
        include_directories: '.',
      ),
      suite: suite[0],
      protocol: 'tap',
      env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
      timeout: suite[0] == 'slow' ? 3600 : 600,
    )
  endforeach
endforeach
add_test_setup('quick', exclude_suites: ['slow'], is_default: true)
