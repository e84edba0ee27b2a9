python_dir = get_option('datadir') / 'stbcsim' / 'python'
install_subdir(
  'stbcsim',
  install_dir: python_dir,
  exclude_directories: ['__pycache__', 'paper' / '__pycache__'],
)

# The installed launcher finds the package by a relative path, so that the prefix can be moved.
fs = import('fs')
installed_packages = get_option('prefix') / python_dir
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
    configuration: {'PACKAGES': installed_packages.replace('\'', quoted_apostrophe)},
    install_dir: get_option('bindir'),
  )
endforeach

# For the launchers at the top of the build folder, which only the top meson.build can write.
checkout_packages = {'PACKAGES': meson.current_source_dir().replace('\'', quoted_apostrophe)}
