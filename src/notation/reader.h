/* The walk through a text of matrices, for matrices.c: reader.c follows its entries and brackets,
 * and reader_factors.c and reader_transpose.c what stands beside the brackets. */
#ifndef NOTATION_READER_H
#define NOTATION_READER_H

#include "base/error.h"
#include "notation/cutter.h"
#include "notation/layout.h"
#include "notation/limits.h"
#include "notation/matrices.h"

/* A bracket or, at depth 0, the text since the last heading or factor. */
typedef struct {
    const char *opener;
    int start;  /* its first entry */
    int levels; /* of [ ] and { } around its entries */
    stbc_complex factor;
    bool is_column; /* of entries that belong in longer rows */
} stbc_reader_block;

typedef struct {
    const char *text, *at;
    const char *decorated; /* the same bytes, before they were blanked */
    stbc_dialect dialect;
    stbc_scope *scope;
    stbc_matrices *list;
    stbc_layout shape;
    int room; /* for entries */

    bool comma_between_digits, other_separator; /* together they suggest decimal commas */
    bool cells_end_in_semicolons;
    const char *heading, *heading_end; /* the last one */
    int heading_start;                 /* the first entry below it */
    const char *counted;               /* lines are counted up to here */
    int line;

    int depth;
    int levels; /* around the first entry */
    stbc_reader_block blocks[STBC_MAX_NESTING + 1];
    stbc_complex next_factor; /* for the bracket that opens next */
    const char *bare_factor;  /* one that stands above rows without brackets */
    const char *last_closer;
    bool transposed;
    stbc_error *error;
} stbc_reader;

#define stbc_reader_refuse(in, ...) stbc_fail((in)->error, STBC_ERROR_INPUT, __VA_ARGS__)

static inline int stbc_reader_matrix_size(const stbc_reader *in)
{
    return in->shape.rows * in->shape.columns;
}

/* On failure, in->at is where to look. */
stbc_status stbc_reader_walk(stbc_reader *in);

/* Whether the text up to `end` is a factor of the next matrix, and no entry. */
bool stbc_reader_at_factor(const stbc_reader *in, const char *end);
stbc_status stbc_reader_factor(stbc_reader *in, const char *end);

/* Applies the factor that MATLAB prints above the rows of one matrix, if there is one. */
stbc_status stbc_reader_end_bare_factor(stbc_reader *in);

/* After a bracket: applies its transposes and conjugates, and the factors on both sides. */
stbc_status stbc_reader_suffix(stbc_reader *in, const stbc_reader_block *closed);
stbc_status stbc_reader_transpose(stbc_reader *in, const stbc_reader_block *closed);

#endif
