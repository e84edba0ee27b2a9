#include "spacetime/builtin_codes.h"

#include <math.h>
#include <string.h>

#include "base/append.h"
#include "base/error.h"
#include "base/names.h"
#include "notation/expression.h"
#include "spacetime/typed_code.h"

const stbc_builtin_code *stbc_builtin_code_at(size_t index)
{
    return index < STBC_BUILTIN_CODES ? &stbc_catalogue[index] : NULL;
}

/* Names that papers give to several of the codes. */
static const struct {
    const char *name, *members;
} families[] = {
    {"qostbc", "\"jafarkhani\", without full diversity, or \"qostbc-rotated\", with it"},
    {"ostbc", "\"alamouti\", \"ostbc34-3\", \"ostbc34-4\", \"tarokh-g3\" or \"tarokh-g4\""},
    {"perfect", "\"golden\", \"perfect-3x3\", \"perfect-4x4\" or \"perfect-4x2\""},
    {"dast", "\"dast-2\" or \"dast-4\""},
    {"mido", "\"mido-a4\" or \"mido-a4-fast\""},
    {"tarokh", "\"tarokh-g3\", \"tarokh-g4\", \"tarokh-h3\" or \"tarokh-h4\""},
};

stbc_status stbc_builtin_code_find(const char *name, size_t *index, stbc_error *error)
{
    if (strpbrk(name, "[{\\"))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "unknown code \"%.40s\": a codeword goes under the key matrix, as in "
                         "{ matrix = [s1 s2; -s2' s1']; }",
                         name);
    for (size_t i = 0; i < STBC_COUNT(families); i++)
        if (stbc_names_match(name, families[i].name))
            return stbc_fail(error, STBC_ERROR_INPUT, "\"%.80s\" is a family of codes; choose %s",
                             name, families[i].members);
    const char *names[STBC_BUILTIN_CODES];
    for (size_t i = 0; i < STBC_BUILTIN_CODES; i++)
        names[i] = stbc_catalogue[i].name;
    return stbc_name_lookup("code", name, names, STBC_BUILTIN_CODES, index, error);
}

const char *stbc_builtin_matrix(const stbc_builtin_code *about, int tx_antennas,
                                char column[STBC_BUILTIN_COLUMN_SIZE])
{
    if (about->matrix)
        return about->matrix;
    column[0] = '\0';
    for (int k = 1; k <= tx_antennas; k++)
        stbc_append(column, STBC_BUILTIN_COLUMN_SIZE, "%ss%d%s", k == 1 ? "[" : "", k,
                    k == tx_antennas ? "]" : "; ");
    return column;
}

/* Puts the given parameters over the defaults, at the start of `let`. */
static stbc_status set_parameters(const stbc_builtin_code *about, const stbc_parameter *given,
                                  size_t given_count, stbc_definition *let, size_t *count,
                                  stbc_error *error)
{
    const char *names[STBC_MAX_PARAMETERS];
    for (; *count < STBC_MAX_PARAMETERS && about->parameters[*count].name; ++*count) {
        names[*count] = about->parameters[*count].name;
        let[*count] = (stbc_definition){names[*count], .text = about->parameters[*count].text};
    }
    for (size_t i = 0; i < given_count; i++) {
        size_t index;
        if (stbc_name_lookup("parameter", given[i].name, names, *count, &index, error)) {
            stbc_error_prefix(error, "code \"%s\": ", about->name);
            return STBC_ERROR_INPUT;
        }
        if (!isfinite(given[i].value))
            return stbc_fail(error, STBC_ERROR_INPUT, "%s must be finite", names[index]);
        let[index] = (stbc_definition){names[index], .number = given[i].value, .described = true};
    }
    return STBC_OK;
}

static stbc_status count_antennas(const stbc_definition *parameter, int *count, stbc_error *error)
{
    stbc_complex value = parameter->number;
    const stbc_status status =
        parameter->text ? stbc_expression_constant(parameter->text, &value, error) : STBC_OK;
    const double number = creal(value);
    if (status != STBC_OK)
        return status;
    if (number < 1 || number > STBC_MAX_TX || number != floor(number))
        return stbc_fail(error, STBC_ERROR_INPUT, "%s must be a whole number from 1 to %d, not %g",
                         parameter->name, STBC_MAX_TX, number);
    *count = (int)number;
    return STBC_OK;
}

/* To a mean |X_ij|^2 of the symbol energy. Weights that have it keep their last digits. */
static void normalise(stbc_code *code)
{
    const double scale = stbc_code_unit_scale(code);
    const int count = 2 * code->symbols * code->tx_antennas * code->time_slots;
    for (int i = 0; fabs(scale - 1) > 1e-14 && i < count; i++)
        code->weights[i] *= scale;
}

stbc_status stbc_code_create_builtin(stbc_code **code, const char *name,
                                     const stbc_parameter *parameters, size_t parameter_count,
                                     stbc_error *error)
{
    *code = NULL;
    size_t index;
    if (stbc_builtin_code_find(name, &index, error) != STBC_OK)
        return STBC_ERROR_INPUT;
    const stbc_builtin_code *about = &stbc_catalogue[index];
    stbc_definition let[STBC_MAX_PARAMETERS + STBC_BUILTIN_DEFINITIONS] = {0};
    stbc_typed_code typed = {.name = about->name, .let = let, .rows = STBC_ROWS_ANTENNAS};
    stbc_status status =
        set_parameters(about, parameters, parameter_count, let, &typed.let_count, error);
    int tx_antennas = 0;
    if (status == STBC_OK && !about->matrix)
        status = count_antennas(&let[0], &tx_antennas, error);
    if (status != STBC_OK)
        return status;

    for (size_t i = 0; i < STBC_BUILTIN_DEFINITIONS && about->let[i].name; i++)
        let[typed.let_count++] = (stbc_definition){about->let[i].name, .text = about->let[i].text};
    char column[STBC_BUILTIN_COLUMN_SIZE];
    typed.matrix = stbc_builtin_matrix(about, tx_antennas, column);
    status = stbc_code_create_typed(code, &typed, NULL, error);
    if (status == STBC_OK)
        normalise(*code);
    return status;
}
