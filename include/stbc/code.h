/* Linear space-time block codes: X = sum over k of Re(s_k) A_2k + Im(s_k) A_2k+1. */
#ifndef STBC_CODE_H
#define STBC_CODE_H

#include <stbc/common.h>
#include <stbc/constellation.h>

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

/* A name that the matrix and later names may use, such as {"c", "cos(0.5)"} or {"u", "s1 + s2"}. */
typedef struct {
    const char *name, *value;
} stbc_let;

enum {
    STBC_TEXT_ROWS_ANTENNAS = 1, /* as is assumed without either flag */
    STBC_TEXT_ROWS_TIME = 2,     /* each row of the text is a time slot */
    STBC_TEXT_REAL_SYMBOLS = 4,
};

/* A code from its codeword, such as "[s1 s2; -s2' s1']", in any notation of a campaign's `matrix`.
 * It keeps the scale of the text. `flags` is 0 or a sum of the above. Ownership is as above. */
STBC_API stbc_status stbc_code_create_text(stbc_code **code, const char *name, const char *matrix,
                                           const stbc_let *let, size_t let_count, unsigned flags,
                                           stbc_error *error);

/* Accepts NULL. */
STBC_API void stbc_code_destroy(stbc_code *code);

STBC_API int stbc_code_tx_antennas(const stbc_code *code);
STBC_API int stbc_code_time_slots(const stbc_code *code);
STBC_API int stbc_code_symbols(const stbc_code *code);

/* The 2 * symbols weight matrices. They live as long as the code. */
STBC_API const stbc_complex *stbc_code_weights(const stbc_code *code);

/* A code may be valid and yet look like a mistake, as a transposed matrix does. Writes the note
 * with this index, from 0, and gives its text, or NULL past the last one. Given a constellation,
 * the notes are those on using it with the code. */
STBC_API const char *stbc_code_note(const stbc_code *code, const stbc_constellation *constellation,
                                    size_t index, stbc_error *note);

/* Writes the tx_antennas x time_slots codeword. */
STBC_API void stbc_code_encode(const stbc_code *code, const stbc_complex *symbols,
                               stbc_complex *codeword);

#ifdef __cplusplus
}
#endif
#endif
