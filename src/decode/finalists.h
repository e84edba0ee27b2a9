/* A few partial answers, of which the ML one is known to complete one. */
#ifndef DECODE_FINALISTS_H
#define DECODE_FINALISTS_H

#include "base/common.h"

enum { STBC_MAX_FINALISTS = 16 };

typedef struct {
    int count;      /* 0 if nothing is known */
    uint32_t given; /* the real symbols that the answers have, as a set */
    float answers[STBC_MAX_FINALISTS][STBC_MAX_REALS];
} stbc_finalists;

#endif
