/* Readers of the settings that describe the parts of a curve. Each reads the current combination of
 * `lists`. The caller owns what they create, which is NULL on failure. */
#ifndef CAMPAIGN_PARTS_H
#define CAMPAIGN_PARTS_H

#include "campaign/campaign.h"
#include "campaign/sweep.h"
#include "link/settings.h"
#include "spacetime/typed_code.h"

/* A name or a group. */
stbc_status read_code(sweep *lists, const setting *value, stbc_code **code, stbc_error *error);

/* The `matrix` of a code group, with its `let` or NULL. `typed` has what the other keys say. */
stbc_status read_matrix(sweep *lists, const setting *matrix, const setting *let,
                        stbc_typed_code typed, stbc_code **code, stbc_error *error);

/* The decoded text of the file that `value` names, and its path. The caller frees both. */
stbc_status read_named_file(const setting *value, size_t limit, char **path, char **text,
                            stbc_error *error);

/* A name or a group. */
stbc_status read_modulation(const setting *value, stbc_constellation **constellation,
                            stbc_error *error);

/* A row of the table or, from its first row, a whole group. Without a code, the number of values
 * per antenna goes unchecked. */
stbc_status read_setting(sweep *lists, const stbc_setting *first, const setting *value,
                         stbc_link *link, stbc_error *error);

/* One row, also within a group. */
stbc_status read_row(sweep *lists, const stbc_setting *row, const setting *value, stbc_link *link,
                     stbc_error *error);

/* The names of a group's rows, from its first. Gives how many there are. */
size_t group_keys(const stbc_setting *first, const char *keys[STBC_MOST_SETTINGS]);

/* The group outer_code, in which a rate or a matrix may stand for the sizes. */
stbc_status read_outer_code(sweep *lists, const stbc_setting *first, const setting *group,
                            stbc_link *link, stbc_error *error);

/* Its alist_file, which sets the sizes too. */
stbc_status read_parity(const setting *file, stbc_outer_spec *outer, stbc_error *error);

/* Sets the rule and, where the group has it, min_ber. A NULL group gives the default rule. */
stbc_status read_stop(const setting *group, campaign_curve *curve, stbc_error *error);
stbc_status read_min_ber(const setting *value, campaign_curve *curve, stbc_error *error);

/* Sets the curve's points to the numbers of `value` plus `offset_db`. */
stbc_status read_snrs(const setting *value, double offset_db, campaign_curve *curve,
                      stbc_error *error);

#endif
