/* The inside of a code. */
#ifndef SPACETIME_CODE_H
#define SPACETIME_CODE_H

#include <stbc/code.h>

#include "base/common.h"

enum { STBC_MAX_PARAMETERS = 1 };

/* What the rows of a typed matrix are. Unstated, they are taken for antennas. */
typedef enum { STBC_ROWS_UNSTATED, STBC_ROWS_ANTENNAS, STBC_ROWS_TIME } stbc_orientation;

/* What was assumed or noticed in reading a code. It changes no result. */
typedef struct {
    bool rows_assumed;
    bool from_weights;
    bool odd_count;       /* of weight matrices, so the symbols were taken for real */
    bool unpaired_halves; /* the headings name two halves, but the matrices were taken in order */
    double large_angle;   /* one that was more likely in degrees, or 0 */
} stbc_code_reading;

/* One block without pointers, of stbc_code_bytes(): copying the bytes copies the code. */
struct stbc_code {
    char name[STBC_NAME_SIZE];
    char parameters[STBC_NAME_SIZE]; /* those the user set, as "rho=0.9"; it only describes */
    int tx_antennas, time_slots, symbols;
    bool real_symbols; /* the weights of the imaginary parts only fill their places */
    stbc_code_reading reading;
    stbc_complex weights[]; /* as given; [real symbol][antenna][slot] */
};

/* stbc_code_create(). After a refusal, *culprit is the weight matrix at fault, from 0, or -1. */
stbc_status stbc_code_create_blaming(stbc_code **code, const char *name, int tx_antennas,
                                     int time_slots, int symbols, const stbc_complex *weights,
                                     int *culprit, stbc_error *error);

size_t stbc_code_bytes(const stbc_code *code);

/* NULL if memory runs out. */
stbc_code *stbc_code_copy(const stbc_code *code);

/* In name and weights. */
bool stbc_code_equals(const stbc_code *a, const stbc_code *b);

/* The matrix of real symbol i, in the order Re s1, Im s1, Re s2, ... */
static inline const stbc_complex *stbc_code_weight(const stbc_code *code, int i)
{
    return code->weights + i * code->tx_antennas * code->time_slots;
}

/* Re tr(A B^H) for two matrices of the code's shape. */
double stbc_code_inner_product(const stbc_code *code, const stbc_complex *a, const stbc_complex *b);

/* The factor that makes mean |X_ij|^2 equal to the symbol energy, for QAM. */
double stbc_code_unit_scale(const stbc_code *code);

#endif
