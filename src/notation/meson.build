notation_sources = files('expression.c', 'form.c', 'matrices.c', 'number.c', 'text.c')
library_sources += notation_sources
