/* What the names in expressions stand for: definitions, constants and symbols. */
#ifndef NOTATION_SCOPE_H
#define NOTATION_SCOPE_H

#include "notation/form.h"

enum { STBC_LONGEST_NAME = 127 };

typedef struct {
    const char *name;
    stbc_form value;
} stbc_named_form;

/* All the expressions of one code share a scope. One of all zeros knows only the constants. */
typedef struct {
    bool has_symbols;
    const stbc_named_form *definitions;
    size_t definition_count;

    /* What the expressions have shown so far. */
    char letter;        /* of the symbols, in lower case */
    bool has_zeroth;    /* s0, which until stbc_scope_place() stands in the place of s16 */
    bool has_last;      /* s16 */
    bool bare_star;     /* s1* was read as a conjugate */
    bool loose_star;    /* a* s1 was read as a product, where the conjugate would differ */
    double large_angle; /* the first that was more likely in degrees, or 0 */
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
