/* The notes that reading a campaign gives rise to. */
#ifndef CAMPAIGN_NOTES_H
#define CAMPAIGN_NOTES_H

#include "campaign/curve.h"

/* For a curve that has been read from these settings. */
void campaign_note_curve(stbc_notes *notes, const campaign_curve *curve,
                         const setting *const settings[CURVE_KEYS]);

#endif
