/* Rewrites tokens as text that every version of libconfig reads alike, and refuses what is
 * ambiguous with the cause, where libconfig would guess or say "syntax error".
 *
 * Every list gets parentheses, and every value becomes a string, which its key later reads as a
 * name or a number: libconfig wraps large integers. Every key and every list element starts a line
 * of its own, so that libconfig's line numbers index a table of the places they came from. */
#ifndef CAMPAIGN_MEND_H
#define CAMPAIGN_MEND_H

#include <stdio.h>

#include "campaign/scanner.h"

/* A line of a file, or a command-line option with line 0. */
typedef struct {
    const char *file;
    int line;
} origin;

/* Puts "FILE:LINE: " in front of the message. */
void origin_prefix(origin place, stbc_error *error);

typedef struct {
    origin place;
    char closer;                 /* 0 at the top level */
    int count;                   /* of keys or elements */
    bool has_commas, has_blanks; /* between its elements */
    int tight_integers;          /* in the current run of integers that only commas separate */
    bool suspect;                /* a comma in this list is followed by a space or a leading zero */
    origin integer_pair;         /* where a run of exactly two ended, as in 2,5 */
} mend_bracket;

typedef enum { MEND_KEY, MEND_EQUALS, MEND_VALUE, MEND_AFTER_VALUE } mend_state;

/* Starts as all zeros but for `out`. The user frees `origins`. */
typedef struct {
    FILE *out;
    origin *origins; /* of each line written, from the second on */
    size_t origin_count, origin_room;

    mend_state state; /* what comes next */
    mend_bracket brackets[STBC_MAX_NESTING + 1];
    int depth;
    origin place, previous_place;
    token previous;
    char key[64];
    bool after_integer; /* the last value was one */
} mender;

/* `file` must outlive the origins. A TOKEN_END closes the top level, after which another may
 * start. Errors start with the place. */
stbc_status mend_token(mender *mend, const token *next, const char *file, stbc_error *error);

/* Tells the scanner what its next token is part of. */
void mend_guide(const mender *mend, scanner *source);

#endif
