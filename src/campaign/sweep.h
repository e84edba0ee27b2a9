/* The product of lists. Code that reads one combination asks a sweep which element of each list to
 * take; the sweep then steps through every combination like an odometer, the last list fastest:
 *
 *     sweep lists = {0};
 *     do read(&lists); while (sweep_advance(&lists));
 *
 * Which lists are met may depend on earlier choices, as a code's parameters depend on the code. */
#ifndef CAMPAIGN_SWEEP_H
#define CAMPAIGN_SWEEP_H

#include "campaign/setting.h"

enum { SWEEP_MAX_LISTS = 64 };

typedef struct {
    int met; /* lists so far in this combination */
    int index[SWEEP_MAX_LISTS], count[SWEEP_MAX_LISTS];
} sweep;

/* False after the last combination. */
bool sweep_advance(sweep *lists);

/* The current element of a list, or the value itself if it is no list. */
stbc_status sweep_element(sweep *lists, const setting *value, const setting **element,
                          stbc_error *error);

/* Whether it is a list or a range, in any notation, as opposed to one value. */
bool sweep_is_several(const setting *value);

/* The current number of a number, a range, or a list of either. */
stbc_status sweep_number(sweep *lists, const setting *value, double *number, stbc_error *error);

#endif
