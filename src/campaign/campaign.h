/* A campaign file, read into the curves and points that it asks for. */
#ifndef CAMPAIGN_CAMPAIGN_H
#define CAMPAIGN_CAMPAIGN_H

#include "cost/curve.h"
#include "inspect/notes.h"

typedef struct {
    char *label;    /* the user's, or made from the settings that tell the curves apart */
    bool own_label; /* the user gave it */
    stbc_link link; /* has passed stbc_link_check() */
    uint64_t twin;  /* how many earlier curves have a link with the same fingerprint */
    stbc_stop_rule stop;
    double min_ber; /* 0 if not given */
    size_t point_count;
    size_t listed_count; /* of SNRs, with those that round to the same point */
    double *snr_db;      /* ascending, each with its own stbc_snr_id() */
} campaign_curve;

/* Twins, such as a built-in code and its typed matrix, each keep tallies of their own. */
uint64_t campaign_curve_fingerprint(const campaign_curve *curve);

/* Whether some twin with this link has that fingerprint, in that revision. */
bool campaign_fingerprint_fits(uint64_t fingerprint, int revision, const stbc_link *link);

/* The result lives as long as the curve. */
stbc_cost_curve campaign_cost_curve(const campaign_curve *curve);

/* All text is UTF-8. */
typedef struct {
    uint64_t seed;
    char *output; /* with the default filled in */
    char *text;   /* the file, its includes and the overrides, for the record */
    size_t curve_count;
    campaign_curve *curves; /* no two with the same label or fingerprint */
    stbc_notes notes;       /* on how it was read */
} campaign;

/* Each override is the KEY=VALUE of a --set. Errors read "FILE:LINE: cause". */
stbc_status campaign_load(campaign **loaded, const char *path, const char *const *overrides,
                          size_t override_count, stbc_error *error);

/* Adds the notes on running it into `output`, which take up to a quarter of a second. */
void campaign_note_run(campaign *plan, const char *output);

/* Accepts NULL. */
void campaign_destroy(campaign *plan);

#endif
