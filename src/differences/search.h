/* Finds the differences that a judge scores highest.
 *
 * The search walks every difference up to the highest cost that its budget allows: all of them for
 * a small code, the short and sparse ones for a large one. From the best of those it then changes
 * one symbol at a time and, given a ridge and positive scores, adds up kin (kin.h). Given a
 * sieve, it ends with a long random search for lower determinants. A difference stands for its
 * opposite too. */
#ifndef DIFFERENCES_SEARCH_H
#define DIFFERENCES_SEARCH_H

#include "differences/gauge.h"
#include "differences/shortlist.h"
#include "differences/sieve.h"

/* About a second for a 4x4 code. It covers all 21,523,360 differences of eight QPSK symbols. */
#define STBC_SEARCH_BUDGET 8e6

typedef struct {
    const stbc_moves *moves;
    const stbc_gauge *gauge;
    double ridge;
    void (*judge)(const void *context, const stbc_reading *reading, const double *valid, int count,
                  double *scores);
    const void *context;
    double budget;  /* how many differences may be walked; thrice as many if that is all of them */
    double ceiling; /* scores from here up tie with one another */
    size_t keep;
    const stbc_sieve *sieve; /* NULL unless a score below 0 is minus the determinant */
    const stbc_cancel *cancel;
} stbc_search;

typedef struct {
    stbc_shortlist list; /* pruned, not empty; canonical differences with settled scores */
    uint64_t ties;       /* how many of those seen, kept or not, tie with the best */
    uint64_t walked;
    bool exhaustive;
} stbc_findings;

/* Whether the usual budget walks every difference. Quick. False also if memory runs out. */
bool stbc_search_covers(const stbc_constellation *constellation, int symbols);

/* Release findings->list, also after a failure. */
stbc_status stbc_search_run(const stbc_search *search, stbc_findings *findings, stbc_error *error);

#endif
