/* Reading the settings of a parsed campaign: groups, lists and text. Every error starts with the
 * file and line of the setting to blame. */
#ifndef CAMPAIGN_SETTING_H
#define CAMPAIGN_SETTING_H

#include <libconfig.h>

#include "base/common.h"
#include "base/error.h"
#include "campaign/mend.h"
#include "notation/matrices.h"

typedef config_setting_t setting;

static inline origin setting_origin(const setting *value)
{
    return *(const origin *)config_setting_get_hook(value);
}

static inline bool setting_is_text(const setting *value)
{
    return config_setting_type(value) == CONFIG_TYPE_STRING;
}

static inline setting *setting_at(const setting *parent, int index)
{
    return config_setting_get_elem(parent, (unsigned)index);
}

/* Passes the status on; a failure gets the setting's place in front of its message. */
static inline stbc_status setting_blame(const setting *value, stbc_status status, stbc_error *error)
{
    if (status != STBC_OK)
        origin_prefix(setting_origin(value), error);
    return status;
}

/* Likewise, for a line of a text over several, counted from 1. */
static inline stbc_status setting_blame_line(const setting *value, int line, stbc_status status,
                                             stbc_error *error)
{
    const origin start = setting_origin(value);
    if (status != STBC_OK)
        origin_prefix((origin){start.file, start.line ? start.line + line - 1 : 0}, error);
    return status;
}

#define setting_fail(value, error, ...)                                               \
    (stbc_error_set(error, __VA_ARGS__), origin_prefix(setting_origin(value), error), \
     STBC_ERROR_INPUT)

/* Its own key, or that of the list which holds it. */
const char *setting_key(const setting *value);

/* NULL if `group` is no group or lacks the key. */
setting *setting_member(const setting *group, const char *key);

/* Sets members[i] to the member named keys[i], or to NULL. Refuses any other member. A key
 * may be NULL, but for the first. */
stbc_status setting_members(const setting *group, const char *const *keys, size_t count,
                            const setting **members, stbc_error *error);

/* The text as typed, never empty. It lives as long as the setting. */
stbc_status setting_text(const setting *value, const char **text, stbc_error *error);

/* The text with typographic characters in ASCII. The caller frees it. */
stbc_status setting_plain(const setting *value, char **text, stbc_error *error);

/* The text, as the name of something that the user defines. */
stbc_status setting_own_name(const setting *value, const char **name, stbc_error *error);

/* Which of `names` the text is. */
stbc_status setting_choice(const setting *value, const char *const *names, size_t count,
                           size_t *index, stbc_error *error);

/* A finite number, or a constant expression. */
stbc_status setting_complex(const setting *value, stbc_complex *number, stbc_error *error);
stbc_status setting_real(const setting *value, double *number, stbc_error *error);

/* A whole number within the bounds, read exactly. */
stbc_status setting_integer(const setting *value, uint64_t least, uint64_t most, uint64_t *number,
                            stbc_error *error);

enum { SETTING_MAX_SIDE = 8 };

typedef struct {
    int rows, columns;
    stbc_complex at[SETTING_MAX_SIDE][SETTING_MAX_SIDE];
} setting_numbers;

/* Whether it is written as one matrix: not as a number, a range, a flat list such as [1, 2] or
 * [1 2], or a list of matrices that are lists. */
bool setting_is_matrix(const setting *value);

/* Constants, from a list of rows or from a matrix that was pasted, with or without quotes. */
stbc_status setting_matrix(const setting *value, setting_numbers *matrix, stbc_error *error);

/* Pasted constants of any shape, into a table of all zeros. Release it in any case. */
stbc_status setting_table(const setting *value, stbc_matrices *table, stbc_error *error);

/* The shape of a list of rows, and then its entries, counted row by row. */
stbc_status setting_shape(const setting *matrix, int *rows, int *columns, stbc_error *error);
const setting *setting_cell(const setting *matrix, int index);

#endif
