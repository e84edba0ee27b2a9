/* A file that one job alone may write, and that is only ever replaced whole. */
#ifndef STORE_OUTPUT_H
#define STORE_OUTPUT_H

#include "base/common.h"

typedef struct output_file output_file;

/* Creates the missing folders, takes the lock and makes sure that the file can be written, without
 * touching it. Fails if another job holds it; after a crash on another node it takes some seconds
 * to be sure that none does. On success the caller owns *output; on failure it is NULL. */
stbc_status output_open(output_file **output, const char *path, stbc_error *error);

/* Releases the lock. Accepts NULL. */
void output_close(output_file *output);

/* As it was given. */
const char *output_path(const output_file *output);

bool output_exists(const output_file *output);

/* Write, fsync, rename. After a failure the old file is as it was. Any one thread may call it. */
stbc_status output_replace(output_file *output, const void *bytes, size_t size, stbc_error *error);

#endif
