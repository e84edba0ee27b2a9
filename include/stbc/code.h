/* Linear space-time block codes: X = sum over k of Re(s_k) A_2k + Im(s_k) A_2k+1. */
#ifndef STBC_CODE_H
#define STBC_CODE_H

#include <stbc/common.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Immutable, so threads may share one. */
typedef struct stbc_code stbc_code;

typedef struct {
    const char *name;
    double value;
} stbc_parameter;

/* A code that `stbcsim codes` lists. Parameters that are not given keep their defaults.
 * On success the caller owns *code; on failure *code is NULL. */
STBC_API stbc_status stbc_code_create_builtin(stbc_code **code, const char *name,
                                              const stbc_parameter *parameters,
                                              size_t parameter_count, stbc_error *error);

/* A code from 2 * symbols weight matrices of tx_antennas x time_slots entries, which are copied.
 * They must be finite and linearly independent over the reals. Ownership is as above. */
STBC_API stbc_status stbc_code_create(stbc_code **code, const char *name, int tx_antennas,
                                      int time_slots, int symbols, const stbc_complex *weights,
                                      stbc_error *error);

/* Accepts NULL. */
STBC_API void stbc_code_destroy(stbc_code *code);

STBC_API int stbc_code_tx_antennas(const stbc_code *code);
STBC_API int stbc_code_time_slots(const stbc_code *code);
STBC_API int stbc_code_symbols(const stbc_code *code);

/* Writes the tx_antennas x time_slots codeword. */
STBC_API void stbc_code_encode(const stbc_code *code, const stbc_complex *symbols,
                               stbc_complex *codeword);

#ifdef __cplusplus
}
#endif
#endif
