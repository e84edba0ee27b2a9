notation_sources = files(
  'cutter.c',
  'decimal.c',
  'decoration.c',
  'entry.c',
  'expression.c',
  'form.c',
  'latex.c',
  'latex_commands.c',
  'layout.c',
  'matrices.c',
  'name.c',
  'number.c',
  'scope.c',
  'text.c',
)
library_sources += notation_sources
