library_sources += files('builtin_codes.c', 'catalogue.c', 'code.c', 'energy.c')
typed_code_sources = files('basis.c', 'typed_code.c', 'weights.c', 'weights_file.c')
library_sources += typed_code_sources
