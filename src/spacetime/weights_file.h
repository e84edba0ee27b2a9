/* A code from a weights file. */
#ifndef SPACETIME_WEIGHTS_FILE_H
#define SPACETIME_WEIGHTS_FILE_H

#include "spacetime/code.h"

typedef struct {
    const char *name;        /* of the code */
    const char *path, *text; /* the text is decoded */
    int tx_antennas, time_slots;
    stbc_orientation rows;
    bool real_symbols; /* an odd number of matrices says so too */
} stbc_weights_file;

/* Errors read "FILE:LINE: cause". Ownership of *code is as for stbc_code_create(). */
stbc_status stbc_weights_file_parse(stbc_code **code, const stbc_weights_file *file,
                                    stbc_error *error);

#endif
