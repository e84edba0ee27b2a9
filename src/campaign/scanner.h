/* Cuts the decoded text of a campaign file into tokens. */
#ifndef CAMPAIGN_SCANNER_H
#define CAMPAIGN_SCANNER_H

#include <stdbool.h>

#include <stbc/common.h>

#include "campaign/bounds.h"

typedef struct {
    const char *at;
    int line;
    const char *key; /* whose value is being read, if that may be mathematics; or NULL */
    bool in_list;
    bool starts_value; /* just after the key's equals sign */
} scanner;

typedef enum {
    TOKEN_END,
    TOKEN_WORD,   /* a key, a number or another value without quotes */
    TOKEN_STRING, /* its text has neither quotes nor escapes; or a value pasted without quotes */
    TOKEN_MARK,   /* one of = ; , and the brackets; a colon reads as = */
} token_kind;

typedef struct {
    token_kind kind;
    int line;
    bool spaced; /* something separates it from the token before */
    char text[STBC_MAX_MATRIX_BYTES + 1];
} token;

bool token_is_mark(const token *next, const char *marks);

/* On failure, next->line is where the trouble starts. */
stbc_status scanner_next(scanner *source, token *next, stbc_error *error);

#endif
