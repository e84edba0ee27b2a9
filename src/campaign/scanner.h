/* Cuts the decoded text of a campaign file into tokens. */
#ifndef CAMPAIGN_SCANNER_H
#define CAMPAIGN_SCANNER_H

#include <stdbool.h>

#include <stbc/common.h>

#include "campaign/bounds.h"

typedef struct {
    const char *at;
    int line;
} scanner;

typedef enum {
    TOKEN_END,
    TOKEN_WORD,   /* a key, a number or another value without quotes */
    TOKEN_STRING, /* its text has neither quotes nor escapes */
    TOKEN_MARK,   /* one of = ; , and the brackets; a colon reads as = */
} token_kind;

typedef struct {
    token_kind kind;
    int line;
    bool spaced; /* something separates it from the token before */
    char text[STBC_MAX_VALUE_BYTES + 1];
} token;

/* On failure, next->line is where the trouble starts. */
stbc_status scanner_next(scanner *source, token *next, stbc_error *error);

#endif
