/* What the names in expressions stand for: definitions, constants and symbols. */
#ifndef NOTATION_SCOPE_H
#define NOTATION_SCOPE_H

#include "notation/form.h"
#include "notation/limits.h"

enum { STBC_LONGEST_NAME = 127 };

typedef struct {
    const char *name;
    stbc_form value;
} stbc_named_form;

/* By their marks in a name; see symbol_parts.h. */
typedef enum {
    STBC_PART_NONE,
    STBC_PART_R = 1,
    STBC_PART_I = 2,
    STBC_PART_Q = 4,
    STBC_PART_IM = 8,
} stbc_part;

/* All the expressions of one code share a scope. One of all zeros knows only the constants. */
typedef struct {
    bool has_symbols;
    const stbc_named_form *definitions;
    size_t definition_count;
    bool i_is_in_phase;  /* in s1I */
    bool in_pasted_code; /* a paper's notation, where s_1(2) is no product, and A is not a */
    bool in_mathematica; /* where 1/2 s1 has one meaning */

    /* What the expressions have shown so far. */
    char letter;        /* of the symbols, in lower case */
    bool has_zeroth;    /* s0, which until stbc_scope_place() stands in the place of s16 */
    bool has_last;      /* s16 */
    bool bare_star;     /* s1* was read as a conjugate */
    bool loose_star;    /* a* s1 was read as a product, where the conjugate would differ */
    double large_angle; /* the first that was more likely in degrees, or 0 */
    unsigned parts;     /* each stbc_part that was taken */
    uint8_t symbol_style, styles[STBC_MAX_DEFINITIONS]; /* of their names in a pasted code, or 0 */
} stbc_scope;

/* Whether the name is a definition or a constant. */
bool stbc_scope_defines(const stbc_scope *scope, const char *name);

/* The length of the factor that a name such as js1 starts with, or else of the whole name. */
size_t stbc_scope_first_factor(const stbc_scope *scope, const char *name);

/* `called` says that a parenthesis follows, for a better hint. */
stbc_status stbc_scope_look_up(stbc_scope *scope, const char *name, bool called, stbc_form *value,
                               stbc_error *error);

/* Where forms hold the code's symbol k, counted from 0. */
int stbc_scope_place(const stbc_scope *scope, int k);

/* Takes note of an angle that a sine or an exponential is given. */
void stbc_scope_watch_angle(stbc_scope *scope, double angle);

/* Refuses a name that expressions could not use, or that already means something. */
stbc_status stbc_scope_check_name(const char *name, stbc_error *error);

#endif
