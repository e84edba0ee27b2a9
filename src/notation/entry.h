/* The value of one entry of a matrix, or of a factor beside a matrix. */
#ifndef NOTATION_ENTRY_H
#define NOTATION_ENTRY_H

#include "notation/scope.h"

enum { STBC_QUOTATION_SIZE = 81 };

typedef struct {
    stbc_form value;
    int line;
    char text[STBC_QUOTATION_SIZE]; /* its start, for messages */
} stbc_entry;

/* An expression, or a pair (re, im). Sets the entry's text in any case, but not its line. */
stbc_status stbc_entry_read(stbc_entry *entry, const char *at, const char *end, stbc_scope *scope,
                            stbc_error *error);

/* What stands before a matrix, as "2 *" or "-", or else after it, as "/ 2". */
stbc_status stbc_entry_read_factor(stbc_form *factor, const char *at, const char *end, bool before,
                                   stbc_scope *scope, stbc_error *error);

#endif
