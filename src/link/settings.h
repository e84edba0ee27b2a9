/* The table of a link's settings, but for its code and its constellation. Campaign files, labels,
 * the fingerprint and the results file all walk it, in this order. */
#ifndef LINK_SETTINGS_H
#define LINK_SETTINGS_H

#include "link/link.h"

enum { STBC_MOST_SETTINGS = 48, STBC_SETTING_TEXT_SIZE = 1024 };

typedef enum {
    STBC_SETTING_CHOICE,      /* an enum */
    STBC_SETTING_COUNT,       /* an int */
    STBC_SETTING_REAL,        /* a double */
    STBC_SETTING_PER_ANTENNA, /* a double for each transmit antenna */
    STBC_SETTING_MATRIX,      /* a stbc_antenna_matrix; it has no range, and is absent by default */
    STBC_SETTING_PER_TAP,     /* a stbc_tap_list */
    STBC_SETTING_PARITY,      /* a pointer to a stbc_parity; like a matrix */
} stbc_setting_type;

typedef struct {
    const char *name;
    const char *group; /* in a campaign file; NULL at the top level. The first row of a group is
                          what the group's name alone sets, as in channel = "rician". */
    stbc_setting_type type;
    size_t offset;               /* in a stbc_link */
    double least, most, initial; /* the range, which holds the default too */
    const char *help;

    const char *const *choices; /* most + 1 names */
    struct {
        const char *name;
        int choice;
    } alias;                 /* a name that users may type for a choice or a count */
    const char *short_name;  /* in labels, where that is not `name` */
    const char *stored_name; /* in results files, likewise */
    const char *as_matrix;   /* the row that takes a matrix or a complex value in its place */
    /* It is refused unless the row `name` has one of these choices. */
    struct {
        const char *name;
        unsigned choices;  /* a bit for each */
        bool always_shown; /* with those, also at its default */
    } needs;
    /* From 1: its place among the settings that every fingerprint and every results file has. The
     * others count only where they differ from their default. */
    int fixed_place;
} stbc_setting;

/* Ends with a row without a name. */
extern const stbc_setting stbc_settings[];

#define STBC_EACH_SETTING(row) for (const stbc_setting *(row) = stbc_settings; (row)->name; (row)++)

/* NULL if there is none. */
const stbc_setting *stbc_setting_named(const char *name);

bool stbc_setting_is_in(const stbc_setting *row, const char *group);

/* Every setting at its default, without a code or a constellation. */
stbc_link stbc_link_defaults(void);

/* How many numbers the setting has; a choice is its index, and a matrix has none. */
int stbc_setting_size(const stbc_setting *row, const stbc_link *link);
double stbc_setting_get(const stbc_setting *row, const stbc_link *link, int index);
void stbc_setting_put(const stbc_setting *row, stbc_link *link, int index, double value);

stbc_tap_list *stbc_setting_taps(const stbc_setting *row, const stbc_link *link);
stbc_antenna_matrix *stbc_setting_matrix(const stbc_setting *row, const stbc_link *link);

/* Whether the link has a choice that the row needs. If not, its numbers count as the default. */
bool stbc_setting_applies(const stbc_setting *row, const stbc_link *link);

bool stbc_setting_is_default(const stbc_setting *row, const stbc_link *link);

/* These errors name the setting. */
stbc_status stbc_setting_check_range(const stbc_setting *row, double value, stbc_error *error);
stbc_status stbc_setting_check_needs(const stbc_setting *row, const stbc_link *link,
                                     stbc_error *error);

/* "fast", "rx=2" or "tx_gain_db=0/-3"; empty for an impairment that is absent. Numbers have ten
 * digits or, if `exact`, as many as read back to the same bits. */
void stbc_setting_describe(const stbc_setting *row, const stbc_link *link, bool exact,
                           char text[STBC_SETTING_TEXT_SIZE]);

/* Likewise, but also at its default; empty only where the setting does not apply. */
void stbc_setting_describe_value(const stbc_setting *row, const stbc_link *link, bool exact,
                                 char text[STBC_SETTING_TEXT_SIZE]);

/* Those of a group, one after another, exactly. */
void stbc_settings_describe(const char *group, const stbc_link *link, char *text, size_t size);

/* Of the setting's value alone. */
uint64_t stbc_setting_fingerprint(const stbc_setting *row, const stbc_link *link);

#endif
