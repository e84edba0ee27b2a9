/* The KEY=VALUE of --set. */
#ifndef CAMPAIGN_OVERRIDE_H
#define CAMPAIGN_OVERRIDE_H

#include "campaign/setting.h"

/* Spells an override as two settings: its dotted key, then its value. The caller frees *settings.
 */
stbc_status override_as_settings(char **settings, const char *typed, stbc_error *error);

/* Applies the group of those two to the top level, and to each curve that sets the same key. */
stbc_status override_apply(setting *root, const setting *override, stbc_error *error);

#endif
