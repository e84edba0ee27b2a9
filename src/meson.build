# Each folder adds its files to these lists. Includes point to earlier folders only.
library_sources = []
kernel_sources = [] # compiled once per vector path
program_sources = []

subdir('base')
subdir('notation')
subdir('simd')
subdir('random')
subdir('outer')
subdir('modem')
subdir('spacetime')
subdir('channel')
subdir('decode')
subdir('differences')
subdir('link')
subdir('tally')
subdir('rare_event')
subdir('estimate')
subdir('inspect')
subdir('cost')
subdir('api')

# dependency('iconv') would pass over the libiconv whose header a conda environment puts first.
iconv_user = '''#include <iconv.h>
int main(int n, char **s) { return !iconv_open(s[0], s[n]); }'''
iconv = cc.links(iconv_user, name: 'iconv in the C library') ? [] : cc.find_library('iconv')
system_libraries = [cc.find_library('m', required: false), dependency('threads'), iconv]

vector_paths = {'portable': []}
if host_machine.cpu_family() == 'x86_64'
  vector_paths += {
    'avx2': ['-mavx2', '-mfma'],
    'avx512': ['-mavx512f', '-mavx512dq', '-mfma'],
  }
endif

# gcc then interleaves a kernel's independent chains, and keeps one copy of each long loop.
tuning = cc.get_id() == 'gcc' ? ['-fschedule-insns', '-fsched-pressure', '-fno-split-loops'] : []

kernels = []
foreach path, flags : vector_paths
  kernels += static_library(
    'kernels_' + path,
    kernel_sources,
    c_args: flags + tuning + ['-DSIMD_PATH=' + path, '-DSIMD_' + path.to_upper()],
    include_directories: includes,
    gnu_symbol_visibility: 'hidden',
  )
endforeach

# The program and the tests link this statically, and so reach past the public API.
library_internals = static_library(
  'stbc_internals',
  library_sources,
  link_whole: kernels,
  dependencies: system_libraries,
  include_directories: includes,
  gnu_symbol_visibility: 'hidden',
)
library_dep = declare_dependency(
  link_with: library_internals,
  include_directories: includes,
  dependencies: system_libraries,
)

# What is installed: only the STBC_API symbols are visible. A wheel cannot hold a version's links.
libstbc = shared_library(
  'stbc',
  link_whole: library_internals,
  dependencies: system_libraries,
  install: true,
  install_dir: library_dir,
  kwargs: wheel ? {} : {'version': meson.project_version()},
)

# A wheel does without the program rather than fail.
program_libraries = [library_dep]
missing = []
if get_option('program')
  needs = {
    'MPI': dependency('mpi', language: 'c', required: not wheel),
    'HDF5': dependency(
      'hdf5',
      language: 'c',
      version: '>=1.10.2',
      include_type: 'system',
      required: not wheel,
    ),
    'zlib': dependency('zlib', version: '>=1.2.9', required: not wheel),
    'libconfig': dependency('libconfig', required: not wheel),
  }
  foreach name, found : needs
    program_libraries += found
    missing += found.found() ? [] : [name]
  endforeach
endif

has_program = get_option('program') and missing.length() == 0
if has_program
  subdir('campaign')
  subdir('schedule')
  subdir('store')
  subdir('cluster')
  subdir('cli')
  program_dep = declare_dependency(
    link_with: static_library('stbcsim_internals', program_sources, dependencies: program_libraries),
    dependencies: program_libraries,
  )
endif
