/* How large typed input may be. docs/campaign-file.md lists these. */
#ifndef NOTATION_LIMITS_H
#define NOTATION_LIMITS_H

enum {
    STBC_MAX_TEXT_BYTES = 4 << 20, /* of a campaign with its includes, or of a weights file */
    STBC_MAX_ALIST_BYTES = 64 << 20,
    STBC_MAX_NESTING = 32, /* of brackets, of includes, and within an expression */
    STBC_MAX_VALUE_BYTES = 4096,
    STBC_MAX_MATRIX_BYTES = 65536, /* of a value that is a whole matrix */
    STBC_MAX_DEFINITIONS = 256,
};

#endif
