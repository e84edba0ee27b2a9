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

# In a wheel, the Python package holds the library, its headers and a copy of the program.
wheel = get_option('wheel')
share_dir = get_option('datadir') / 'stbcsim'
if wheel
  package_dir = import('python').find_installation().get_install_dir(pure: false) / 'stbcsim'
  library_dir = package_dir / 'lib'
  include_dir = package_dir / 'include'
  program_dir = package_dir / 'bin'
else
  package_dir = share_dir / 'python' / 'stbcsim'
  library_dir = get_option('libdir')
  include_dir = get_option('includedir')
  program_dir = get_option('bindir')
endif

subdir('src')
install_subdir('include/stbc', install_dir: include_dir)
if not wheel
  subdir('tests')
  import('pkgconfig').generate(
    libstbc,
    description: 'Space-time block codes and their maximum-likelihood decoders',
    # Programs then find the library in any prefix, without LD_LIBRARY_PATH.
    libraries: get_option('prefix') == '/usr' ? [] : ['-Wl,-rpath,${libdir}'],
  )
endif

if has_program
  program = {
    'c_args': '-DSTBC_BUILD_TYPE="@0@"'.format(get_option('buildtype')),
    'dependencies': program_dep,
    'install': true,
  }
  stbcsim = executable('stbcsim', main_source, kwargs: program)
  install_subdir('configs', install_dir: share_dir)
  install_subdir('jobs', install_dir: share_dir)
  if wheel # which has no place for what install_man() installs
    install_data('docs/stbcsim.1', install_dir: get_option('datadir') / 'man' / 'man1')
  else
    install_man('docs/stbcsim.1')
  endif
endif

if wheel or has_program
  # As in the repository, with the README for an index and all else that the pages link to.
  manual_dir = get_option('datadir') / 'doc' / 'stbcsim'
  install_data('README.md', 'LICENSE', install_dir: manual_dir)
  install_subdir('docs', install_dir: manual_dir, exclude_directories: '__pycache__')
  foreach folder : ['configs', 'include', 'jobs']
    install_subdir(folder, install_dir: manual_dir)
  endforeach

  subdir('analysis')
  foreach launcher : launchers
    configure_file(input: launcher, output: '@PLAINNAME@', configuration: checkout_launcher)
  endforeach
endif
