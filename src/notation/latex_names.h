/* Names in LaTeX. Each reader appends to `name` and gives the end, or NULL if there is no name. */
#ifndef NOTATION_LATEX_NAMES_H
#define NOTATION_LATEX_NAMES_H

#include "base/common.h"

/* One character, one Greek letter, or a group of names. */
const char *stbc_latex_read_letters(const char *at, char name[STBC_NAME_SIZE]);

/* Letters with their subscript and their accent. */
const char *stbc_latex_read_name(const char *at, char name[STBC_NAME_SIZE]);

#endif
