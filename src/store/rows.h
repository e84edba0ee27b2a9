/* What users see of a curve: one row per SNR, with its seeds pooled. The table, the CSV and the
 * HDF5 columns all come from here. */
#ifndef STORE_ROWS_H
#define STORE_ROWS_H

#include "store/results.h"
#include "tally/caveat.h"
#include "tally/rates.h"

enum {
    RESULTS_CHANNEL_SIZE = 2048,
    /* The room that a checkpoint leaves for text that a run changes: a word, or an array below. */
    RESULTS_WORD_SIZE = 16,
    RESULTS_TEXT_ARRAY_SIZE = STBC_KEPT_FAILURES * sizeof "18446744073709551615",
};

typedef struct {
    const char *label, *code, *code_parameters, *modulation, *channel, *decoder, *estimator;
    const char *status, *outer_code;
    uint64_t rx_antennas, list_size, seeds, seed, listed;
    double snr_db, ebn0_db, llr_clip;
    stbc_tally tally;
    stbc_rates rates;
    char failed_frames[RESULTS_TEXT_ARRAY_SIZE]; /* of `seed` */
    char caveat[STBC_CAVEAT_TEXT_SIZE];
} results_row;

/* The text of a row lasts as long as its cursor and its curve. */
typedef struct {
    const results_curve *curve;
    size_t next;
    int missed; /* the revisions of the link that the curve was run before */
    char channel[RESULTS_CHANNEL_SIZE], outer_code[RESULTS_CHANNEL_SIZE];
} results_cursor;

void results_cursor_start(results_cursor *cursor, const results_curve *curve);

/* False past the last row. */
bool results_next_row(results_cursor *cursor, results_row *row);

typedef enum {
    RESULTS_COUNT,     /* uint64_t */
    RESULTS_REAL,      /* double */
    RESULTS_TEXT,      /* const char * */
    RESULTS_TEXT_ARRAY /* char[] */
} results_type;

typedef struct {
    const char *name;
    results_type type;
    size_t offset; /* in a results_row */
} results_column;

/* Ends with a column without a name. */
extern const results_column results_columns[];

/* A uint64_t, a double or, for both kinds of text, the characters. */
const void *results_cell(const results_row *row, const results_column *column);

#endif
