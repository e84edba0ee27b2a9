/* Results as HDF5 files. Only one thread at a time may be in these functions. */
#ifndef STORE_FILE_H
#define STORE_FILE_H

#include "store/output.h"
#include "store/results.h"

enum { RESULTS_FORMAT_VERSION = 1 };

/* Needs no lock. A missing, truncated, foreign or newer file is STBC_ERROR_INPUT, one that
 * the file system fails to give is STBC_ERROR_SYSTEM, and the message names it. On success the
 * caller owns *loaded; on failure it is NULL. */
stbc_status results_load(results **loaded, const char *path, stbc_error *error);

/* As above, but empty results if the output does not exist yet or if `fresh` is set. */
stbc_status results_load_or_start(results **loaded, const output_file *output, bool fresh,
                                  stbc_error *error);

/* Replaces the file atomically. After a failure the last good file is still there, and the call
 * can be repeated. */
stbc_status results_save(const results *all, output_file *output, stbc_error *error);

/* A file in memory, kept from one checkpoint to the next. */
typedef struct h5_image results_image;

/* As results_save(), but the file is larger, and every call after the first is many times faster.
 * *image starts as NULL. Between two calls only the points and the run records may change. */
stbc_status results_checkpoint(results_image **image, const results *all, output_file *output,
                               stbc_error *error);

/* Accepts NULL. */
void results_image_destroy(results_image *image);

#endif
