/* Each code is written as its codeword; the weight matrices are its answers to unit symbols. */
#include "spacetime/builtin_codes.h"

#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "base/names.h"

typedef struct {
    int rows, columns;
    stbc_complex at[STBC_MAX_TX][STBC_MAX_SLOTS];
} matrix;

/* Building blocks */

static matrix mix(stbc_complex p, matrix a, stbc_complex q, matrix b)
{
    for (int r = 0; r < a.rows; r++)
        for (int c = 0; c < a.columns; c++)
            a.at[r][c] = p * a.at[r][c] + q * b.at[r][c];
    return a;
}

static matrix times(stbc_complex p, matrix a)
{
    return mix(p, a, 0, a);
}

static matrix conjugate(matrix a)
{
    for (int r = 0; r < a.rows; r++)
        for (int c = 0; c < a.columns; c++)
            a.at[r][c] = conj(a.at[r][c]);
    return a;
}

/* [a, b; c, d] of 2x2 blocks. */
static matrix blocks(matrix a, matrix b, matrix c, matrix d)
{
    const matrix *part[2][2] = {{&a, &b}, {&c, &d}};
    matrix whole = {.rows = 4, .columns = 4};
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            whole.at[row][column] = part[row / 2][column / 2]->at[row % 2][column % 2];
    return whole;
}

static matrix alamouti_rows(const stbc_complex *s)
{
    return (matrix){2, 2, {{s[0], s[1]}, {-conj(s[1]), conj(s[0])}}};
}

static matrix alamouti_columns(const stbc_complex *s)
{
    return (matrix){2, 2, {{s[0], -conj(s[1])}, {s[1], conj(s[0])}}};
}

static matrix alamouti_of_blocks(matrix a, matrix b)
{
    return blocks(a, times(-1, conjugate(b)), b, conjugate(a));
}

static matrix orthogonal_design(stbc_complex a, stbc_complex b, stbc_complex c)
{
    return (matrix){4,
                    4,
                    {{a, b, c, 0},
                     {-conj(b), conj(a), 0, -c},
                     {-conj(c), 0, conj(a), b},
                     {0, conj(c), -conj(b), a}}};
}

static matrix antidiagonal(stbc_complex p, stbc_complex q, stbc_complex r, stbc_complex s)
{
    return (matrix){4, 4, {{0, 0, 0, p}, {0, 0, q, 0}, {0, r, 0, 0}, {s, 0, 0, 0}}};
}

/* Rotates four symbols, then exchanges imaginary parts between 1 and 3, and 2 and 4. */
static void interleave(const stbc_complex *s, stbc_complex *v)
{
    const stbc_complex rotation = cexp(I * atan(2) / 2);
    for (int m = 0; m < 4; m++)
        v[m] = stbc_cartesian(creal(s[m] * rotation), cimag(s[m ^ 2] * rotation));
}

static matrix rotated_alamoutis(matrix a, matrix b, matrix c, matrix d, double rho)
{
    const double cosine = cos(rho), sine = sin(rho);
    return blocks(mix(cosine, a, sine, b), mix(cosine, c, sine, d),
                  mix(I * sine, c, -I * cosine, d), mix(sine, a, -cosine, b));
}

/* The codes: functions of the symbols and the parameters */

#define CODEWORD(name) \
    static matrix name(const stbc_complex *s, __attribute__((unused)) const double *parameter)

CODEWORD(liu)
{
    return rotated_alamoutis(alamouti_rows(s), alamouti_rows(s + 2), alamouti_rows(s + 4),
                             alamouti_rows(s + 6), parameter[0]);
}

CODEWORD(djabba)
{
    return rotated_alamoutis(alamouti_rows(s), alamouti_rows(s + 4), alamouti_rows(s + 2),
                             alamouti_rows(s + 6), parameter[0]);
}

CODEWORD(srinath_rajan)
{
    stbc_complex v[8];
    interleave(s, v);
    interleave(s + 4, v + 4);
    const stbc_complex w = cexp(I * M_PI / 4);
    return blocks(alamouti_columns(v), times(w, alamouti_columns(v + 4)),
                  times(w, alamouti_columns(v + 6)), alamouti_columns(v + 2));
}

CODEWORD(golden)
{
    const double theta = (1 + sqrt(5)) / 2, theta_bar = 1 - theta;
    const stbc_complex alpha = 1 + I * theta_bar, alpha_bar = 1 + I * theta;
    const matrix x = {
        2,
        2,
        {{alpha * (s[0] + theta * s[1]), alpha * (s[2] + theta * s[3])},
         {I * alpha_bar * (s[2] + theta_bar * s[3]), alpha_bar * (s[0] + theta_bar * s[1])}}};
    return times(1 / sqrt(5), x);
}

CODEWORD(mimo_3d)
{
    return alamouti_of_blocks(golden(s, NULL), golden(s + 4, NULL));
}

CODEWORD(jafarkhani)
{
    return alamouti_of_blocks(alamouti_columns(s), alamouti_columns(s + 2));
}

CODEWORD(bhv)
{
    static const int seventh_turns[4] = {1, 2, 5, 6};
    static const stbc_complex power_of_j[4] = {1, I, -1, -I};
    stbc_complex rotated[4] = {0};
    for (int l = 0; l < 4; l++)
        for (int m = 0; m < 4; m++)
            rotated[l] +=
                cexp(2 * I * M_PI * seventh_turns[l] / 7) / 2 * power_of_j[l * m % 4] * s[4 + m];
    matrix second = jafarkhani(rotated, NULL);
    for (int row = 2; row < 4; row++)
        for (int column = 0; column < 4; column++)
            second.at[row][column] *= -1;
    return mix(M_SQRT1_2, jafarkhani(s, NULL), M_SQRT1_2, second);
}

static matrix ifs_layer(const stbc_complex *s)
{
    const double k = sqrt(3.0 / 5), scale = sqrt(2 / (1 + k * k));
    const stbc_complex d = stbc_cartesian(cimag(s[3]), -k * cimag(s[1]));
    const matrix design = orthogonal_design(stbc_cartesian(creal(s[0]), k * creal(s[2])),
                                            stbc_cartesian(cimag(s[0]), k * cimag(s[2])),
                                            stbc_cartesian(creal(s[1]), k * creal(s[3])));
    return mix(scale, design, scale, antidiagonal(-d, -d, d, d));
}

CODEWORD(ifs)
{
    matrix second = ifs_layer(s + 4);
    for (int row = 0; row < 4; row++) {
        second.at[row][0] *= -1;
        second.at[row][3] *= -1;
    }
    return mix(M_SQRT1_2, ifs_layer(s), M_SQRT1_2 * cexp(I * atan(0.5)), second);
}

CODEWORD(ifs_rate1)
{
    return mix(1, orthogonal_design(s[0], s[1], s[2]), cexp(I * acos(0.2) / 2),
               antidiagonal(-s[3], -conj(s[3]), s[3], conj(s[3])));
}

CODEWORD(ciod)
{
    stbc_complex v[4];
    interleave(s, v);
    const matrix zero = {.rows = 2, .columns = 2};
    return times(M_SQRT2, blocks(alamouti_columns(v), zero, zero, alamouti_columns(v + 2)));
}

CODEWORD(cod34)
{
    return times(sqrt(4.0 / 3), orthogonal_design(s[0], s[1], s[2]));
}

CODEWORD(alamouti)
{
    return alamouti_rows(s);
}

CODEWORD(vblast)
{
    matrix x = {.rows = (int)parameter[0], .columns = 1};
    for (int antenna = 0; antenna < x.rows; antenna++)
        x.at[antenna][0] = s[antenna];
    return x;
}

/* The table */

enum { SYMBOL_PER_ANTENNA = 0 }; /* the first parameter counts both */

#define ATAN_OF_GOLDEN_RATIO 1.0172219678978514
#define ACOS_OF_0_8881 0.4776013862568114

static const struct {
    matrix (*codeword)(const stbc_complex *s, const double *parameter);
    int symbols;
    stbc_builtin_code about;
} table[] = {
    {liu, 8, {"liu", "Liu, Helard, Helard and Crussiere", false, {{"rho", ATAN_OF_GOLDEN_RATIO}}}},
    {djabba, 8, {"djabba", "Hottinen and Tirkkonen's DjABBA", false, {{"rho", ACOS_OF_0_8881}}}},
    {srinath_rajan, 8, {"srinath-rajan", "Srinath and Rajan: two CIOD layers", true, {{0}}}},
    {mimo_3d, 8, {"3d-mimo", "3D MIMO: Alamouti over two Golden codewords", true, {{0}}}},
    {ifs, 8, {"ifs", "Ismail, Fiorina and Sari, rate 2", true, {{0}}}},
    {bhv, 8, {"bhv", "Biglieri, Hong and Viterbo, with the rotation for QPSK", true, {{0}}}},
    {ifs_rate1, 4, {"ifs-rate1", "Ismail, Fiorina and Sari, rate 1", true, {{0}}}},
    {ciod, 4, {"ciod", "Coordinate-interleaved orthogonal design", true, {{0}}}},
    {cod34, 3, {"cod34", "Complex orthogonal design of rate 3/4", true, {{0}}}},
    {jafarkhani, 4, {"jafarkhani", "Jafarkhani's quasi-orthogonal code", true, {{0}}}},
    {golden, 4, {"golden", "The Golden code", true, {{0}}}},
    {alamouti, 2, {"alamouti", "Alamouti's orthogonal code", false, {{0}}}},
    {vblast,
     SYMBOL_PER_ANTENNA,
     {"vblast", "Spatial multiplexing: one symbol per antenna", true, {{"tx_antennas", 2}}}},
};

const stbc_builtin_code *stbc_builtin_code_at(size_t index)
{
    return index < STBC_COUNT(table) ? &table[index].about : NULL;
}

stbc_status stbc_builtin_code_find(const char *name, size_t *index, stbc_error *error)
{
    const char *names[STBC_COUNT(table)];
    for (size_t i = 0; i < STBC_COUNT(table); i++)
        names[i] = table[i].about.name;
    return stbc_name_lookup("code", name, names, STBC_COUNT(table), index, error);
}

/* Puts the given parameters over the defaults, and describes them. */
static stbc_status set_parameters(const stbc_builtin_code *about, const stbc_parameter *given,
                                  size_t count, double *values, char description[STBC_NAME_SIZE],
                                  stbc_error *error)
{
    const char *names[STBC_MAX_PARAMETERS];
    size_t known = 0;
    for (; known < STBC_MAX_PARAMETERS && about->parameters[known].name; known++) {
        names[known] = about->parameters[known].name;
        values[known] = about->parameters[known].value;
    }
    bool is_set[STBC_MAX_PARAMETERS] = {0};
    for (size_t i = 0; i < count; i++) {
        size_t index;
        if (stbc_name_lookup("parameter", given[i].name, names, known, &index, error)) {
            stbc_error_prefix(error, "code \"%s\": ", about->name);
            return STBC_ERROR_INPUT;
        }
        if (!isfinite(given[i].value))
            return stbc_fail(error, STBC_ERROR_INPUT, "%s must be finite", names[index]);
        values[index] = given[i].value;
        is_set[index] = true;
    }
    for (size_t i = 0, used = 0; i < known && used < STBC_NAME_SIZE; i++)
        if (is_set[i])
            used += (size_t)snprintf(description + used, STBC_NAME_SIZE - used, "%s%s=%.10g",
                                     used ? " " : "", names[i], values[i]);
    return STBC_OK;
}

stbc_status stbc_code_create_builtin(stbc_code **code, const char *name,
                                     const stbc_parameter *parameters, size_t parameter_count,
                                     stbc_error *error)
{
    *code = NULL;
    size_t index;
    double values[STBC_MAX_PARAMETERS] = {0};
    char description[STBC_NAME_SIZE] = "";
    if (stbc_builtin_code_find(name, &index, error) ||
        set_parameters(&table[index].about, parameters, parameter_count, values, description,
                       error))
        return STBC_ERROR_INPUT;

    int symbols = table[index].symbols;
    if (symbols == SYMBOL_PER_ANTENNA) {
        if (values[0] < 1 || values[0] > STBC_MAX_TX || values[0] != floor(values[0]))
            return stbc_fail(error, STBC_ERROR_INPUT,
                             "tx_antennas must be a whole number from 1 to %d, not %g", STBC_MAX_TX,
                             values[0]);
        symbols = (int)values[0];
    }

    stbc_complex weights[STBC_MAX_REALS * STBC_MAX_TX * STBC_MAX_SLOTS], *next = weights;
    matrix x = {0};
    for (int i = 0; i < 2 * symbols; i++) {
        stbc_complex unit[STBC_MAX_SYMBOLS] = {0};
        unit[i / 2] = i % 2 ? I : 1;
        x = table[index].codeword(unit, values);
        for (int row = 0; row < x.rows; row++)
            for (int column = 0; column < x.columns; column++)
                *next++ = x.at[row][column];
    }
    const stbc_status status =
        stbc_code_create(code, table[index].about.name, x.rows, x.columns, symbols, weights, error);
    if (status == STBC_OK)
        snprintf((*code)->parameters, sizeof(*code)->parameters, "%s", description);
    return status;
}
