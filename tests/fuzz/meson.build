# The parsers are compiled again, with sanitizers and coverage; the kernels would take minutes.
if get_option('fuzzers')
  fuzz_flags = ['-g', '-fsanitize=fuzzer,address,undefined', '-fno-sanitize-recover=all']
  parsers = static_library(
    'fuzzed_parsers',
    campaign_sources + notation_sources + typed_code_sources + parity_sources,
    c_args: fuzz_flags,
    dependencies: program_libraries,
  )
  foreach name : ['fuzz_alist', 'fuzz_campaign', 'fuzz_expression', 'fuzz_matrix', 'fuzz_weights']
    executable(
      name,
      name + '.c',
      c_args: fuzz_flags,
      link_args: fuzz_flags,
      link_with: parsers,
      dependencies: program_libraries,
    )
  endforeach
endif
