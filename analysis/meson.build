fs = import('fs')
prefix = get_option('prefix')

install_subdir(
  'stbcsim',
  install_dir: package_dir,
  strip_directory: true,
  exclude_directories: ['__pycache__', 'paper' / '__pycache__'],
)

# Where the package finds what is compiled: once it is installed, and in this build folder.
configure_file(
  input: 'parts.txt.in',
  output: 'parts.txt',
  configuration: {
    'PACKAGE': prefix / package_dir,
    'LIBRARY': prefix / library_dir / fs.name(libstbc.full_path()),
    'HEADERS': prefix / include_dir,
    'PROGRAM': has_program ? prefix / program_dir / 'stbcsim' : '',
    'MISSING': ', '.join(missing),
  },
  install_dir: package_dir,
)

if wheel
  if has_program
    # pip may put commands anywhere, so `run` has a copy of its own.
    executable('stbcsim', main_source, install_dir: program_dir, kwargs: program)
  endif
  launchers = []
  subdir_done()
endif

configure_file(
  input: 'parts.txt.in',
  output: 'built-parts.txt',
  configuration: {
    'PACKAGE': meson.current_build_dir(),
    'LIBRARY': libstbc.full_path(),
    'HEADERS': meson.project_source_root() / 'include',
    'PROGRAM': stbcsim.full_path(),
    'MISSING': '',
  },
)

# The installed launcher finds the package by a relative path, so that the prefix can be moved.
python_dir = fs.parent(package_dir)
installed_packages = prefix / python_dir
if not fs.is_absolute(get_option('bindir')) and not fs.is_absolute(python_dir)
  installed_packages = python_dir
  foreach _ : get_option('bindir').split('/')
    installed_packages = '..' / installed_packages
  endforeach
endif

launchers = files('bin/stbcsim-plot', 'bin/stbcsim-python')
quoted_apostrophe = '\'"\'"\''
foreach launcher : launchers
  configure_file(
    input: launcher,
    output: '@PLAINNAME@',
    configuration: {'PACKAGES': installed_packages.replace('\'', quoted_apostrophe), 'PARTS': ''},
    install_dir: get_option('bindir'),
  )
endforeach

# For the launchers at the top of the build folder, which only the top meson.build can write.
checkout_launcher = {
  'PACKAGES': meson.current_source_dir().replace('\'', quoted_apostrophe),
  'PARTS': (meson.current_build_dir() / 'built-parts.txt').replace('\'', quoted_apostrophe),
}
