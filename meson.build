project(
  'stbcsim',
  'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>=0.61',
  default_options: ['buildtype=release', 'c_std=c11', 'warning_level=2', 'libdir=lib'],
)

cc = meson.get_compiler('c')

add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  '-DSTBC_VERSION="@0@"'.format(meson.project_version()),
  # Every CPU must round alike, so the compiler may not fuse operations on its own.
  '-ffp-contract=off',
  '-fno-math-errno',
  '-Wshadow',
  '-Wvla',
  '-Wstrict-prototypes',
  '-Wmissing-prototypes',
  # Plain complex products: all operands are finite.
  cc.get_supported_arguments('-fcx-limited-range'),
  language: 'c',
)

includes = include_directories('include', 'src')

subdir('src')
subdir('tests')

install_subdir('include/stbc', install_dir: get_option('includedir'))
import('pkgconfig').generate(
  libstbc,
  description: 'Space-time block codes and their maximum-likelihood decoders',
  # Programs then find the library in any prefix, without LD_LIBRARY_PATH.
  libraries: get_option('prefix') == '/usr' ? [] : ['-Wl,-rpath,${libdir}'],
)

if get_option('program')
  stbcsim = executable(
    'stbcsim',
    main_source,
    c_args: '-DSTBC_BUILD_TYPE="@0@"'.format(get_option('buildtype')),
    dependencies: program_dep,
    install: true,
  )
  install_subdir('configs', install_dir: get_option('datadir') / 'stbcsim')
  install_subdir('jobs', install_dir: get_option('datadir') / 'stbcsim')
  manual_dir = get_option('datadir') / 'doc' / 'stbcsim'
  install_subdir('docs', install_dir: manual_dir, exclude_files: 'stbcsim.1')
  install_data('LICENSE', install_dir: manual_dir)
  install_man('docs/stbcsim.1')

  subdir('analysis')
  foreach launcher : launchers
    configure_file(input: launcher, output: '@PLAINNAME@', configuration: checkout_packages)
  endforeach
endif
