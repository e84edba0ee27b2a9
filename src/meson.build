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

system_libraries = [cc.find_library('m', required: false), dependency('threads'), dependency('iconv')]
if not cc.check_header('Random123/philox.h')
  error('Random123 is missing. It needs no building: install librandom123-dev, or unpack it and',
        'set up a new build folder with CPPFLAGS=-I/path/to/random123/include.')
endif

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

# What is installed: only the STBC_API symbols are visible.
libstbc = shared_library(
  'stbc',
  link_whole: library_internals,
  dependencies: system_libraries,
  version: meson.project_version(),
  install: true,
)

if get_option('program')
  program_libraries = [library_dep]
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
