#include "spacetime/typed_code.h"

#include <stdlib.h>
#include <string.h>

#include "base/append.h"
#include "base/error.h"
#include "notation/decimal.h"
#include "notation/expression.h"
#include "notation/limits.h"
#include "notation/matrices.h"
#include "notation/symbol_parts.h"
#include "spacetime/weights.h"

typedef struct {
    const stbc_typed_code *typed;
    stbc_typed_fault fault;
    stbc_scope scope;
    stbc_named_form definitions[STBC_MAX_DEFINITIONS];
    char parameters[STBC_NAME_SIZE];
    stbc_matrices matrix;
    stbc_complex weights[STBC_MAX_WEIGHTS];
} builder;

static bool is_matrix(const char *text)
{
    return strstr(text, "\\begin") ||
           (strpbrk(text, "[{") && strchr(text, ';') && !strstr(text, "\\;"));
}

static stbc_status define(builder *build, const stbc_definition *given, stbc_error *error)
{
    stbc_named_form *next = &build->definitions[build->scope.definition_count];
    *next = (stbc_named_form){given->name, {.constant = given->number}};
    stbc_status status = stbc_scope_check_name(given->name, error);
    if (status == STBC_OK && given->text && is_matrix(given->text))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "%s is a matrix, but let names single entries; write the blocks out",
                         given->name);
    if (status == STBC_OK && given->text &&
        (status = stbc_expression_evaluate(given->text, &build->scope, &next->value, error)))
        stbc_error_prefix(error, "%s = \"%.80s\": ", given->name, given->text);
    if (status != STBC_OK)
        return status;
    if (given->described && !next->value.symbols && cimag(next->value.constant) == 0) {
        char number[STBC_NUMBER_SIZE];
        stbc_decimal_write(creal(next->value.constant), 10, number);
        stbc_append(build->parameters, sizeof build->parameters, "%s%s=%s",
                    build->parameters[0] ? " " : "", given->name, number);
    }
    build->scope.definition_count++;
    return STBC_OK;
}

static stbc_status read_let(builder *build, stbc_error *error)
{
    const stbc_typed_code *typed = build->typed;
    if (typed->let_count > STBC_MAX_DEFINITIONS)
        return stbc_fail(error, STBC_ERROR_INPUT, "let has more than the limit of %d names",
                         STBC_MAX_DEFINITIONS);
    for (size_t i = 0; i < typed->let_count; i++) {
        const stbc_status status = define(build, &typed->let[i], error);
        if (status != STBC_OK) {
            build->fault.definition = (int)i;
            return status;
        }
    }
    return STBC_OK;
}

static stbc_status blame_entry(builder *build, int e, stbc_error *error)
{
    const stbc_matrices *matrix = &build->matrix;
    stbc_error_prefix(error, "matrix row %d, column %d, \"%s\": ", e / matrix->columns + 1,
                      e % matrix->columns + 1, matrix->entries[e].text);
    build->fault.cell = e;
    build->fault.line = matrix->entries[e].line;
    return STBC_ERROR_INPUT;
}

static stbc_status read_cells(builder *build, stbc_error *error)
{
    stbc_matrices *matrix = &build->matrix;
    matrix->rows = build->typed->cell_rows;
    matrix->columns = build->typed->cell_columns;
    matrix->count = matrix->rows * matrix->columns;
    if (!(matrix->entries = calloc((size_t)matrix->count, sizeof *matrix->entries)))
        return stbc_out_of_memory(error);
    for (int e = 0; e < matrix->count; e++) {
        const char *text = build->typed->cells[e];
        const stbc_status status =
            stbc_entry_read(&matrix->entries[e], text, text + strlen(text), &build->scope, error);
        if (status != STBC_OK)
            return status == STBC_ERROR_INPUT ? blame_entry(build, e, error) : status;
    }
    return STBC_OK;
}

static stbc_status read_matrix(builder *build, stbc_error *error)
{
    stbc_matrices *matrix = &build->matrix;
    const stbc_status status =
        stbc_matrices_read(matrix, build->typed->matrix, &build->scope, error);
    if (status == STBC_ERROR_INPUT) {
        stbc_error_prefix(error, "matrix: ");
        build->fault.line = matrix->line;
    }
    if (status == STBC_OK && (matrix->rows > STBC_MAX_TX || matrix->columns > STBC_MAX_SLOTS))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the matrix is %d x %d, but a code has at most %d antennas and %d slots",
                         matrix->rows, matrix->columns, STBC_MAX_TX, STBC_MAX_SLOTS);
    return status;
}

static stbc_status read_all(builder *build, bool i_is_in_phase, stbc_error *error)
{
    stbc_matrices_release(&build->matrix);
    build->matrix = (stbc_matrices){0};
    build->parameters[0] = '\0';
    build->scope = (stbc_scope){
        .has_symbols = true, .definitions = build->definitions, .i_is_in_phase = i_is_in_phase};
    const stbc_status status = read_let(build, error);
    if (status != STBC_OK)
        return status;
    return build->typed->matrix ? read_matrix(build, error) : read_cells(build, error);
}

/* The first entry made from symbol k, or failing that from a later one, or -1. */
static int entry_with_symbol(const builder *build, int k)
{
    for (; k < STBC_MAX_SYMBOLS; k++)
        for (int e = 0; e < build->matrix.count; e++)
            if (build->matrix.entries[e].value.symbols >> stbc_scope_place(&build->scope, k) & 1)
                return e;
    return -1;
}

static stbc_status gather_weights(builder *build, stbc_weights *weights, stbc_error *error)
{
    const stbc_matrices *matrix = &build->matrix;
    const int parts = weights->real_symbols ? 1 : 2;
    for (int e = 0; e < matrix->count; e++) {
        const stbc_form *entry = &matrix->entries[e].value;
        if (cabs(entry->constant) > 1e-13) { /* cos(pi/2) is a zero */
            stbc_error_set(error, "it is not linear in the symbols: it has a constant term");
            return blame_entry(build, e, error);
        }
        for (int i = 0; i < parts * STBC_MAX_SYMBOLS; i++)
            build->weights[i * matrix->count + e] =
                entry->weights[2 * stbc_scope_place(&build->scope, i / parts) + i % parts];
    }
    while (entry_with_symbol(build, weights->count / parts) >= 0)
        weights->count += parts;
    if (weights->count == 0)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the matrix uses none of the symbols s1, s2, ...");
    return STBC_OK;
}

static stbc_status create(builder *build, stbc_code **code, stbc_error *error)
{
    const stbc_typed_code *typed = build->typed;
    stbc_weights weights = {build->matrix.rows, build->matrix.columns, .entries = build->weights,
                            .orientation = typed->rows, .real_symbols = typed->real_symbols};
    stbc_status status = gather_weights(build, &weights, error);
    int culprit = -1;
    if (status == STBC_OK)
        status = stbc_weights_make_code(code, typed->name, &weights, &culprit, error);
    if (status == STBC_OK) {
        memcpy((*code)->parameters, build->parameters, sizeof build->parameters);
        (*code)->reading.large_angle = build->scope.large_angle;
    }
    if (status == STBC_OK || culprit < 0)
        return status;
    if (build->scope.letter != 's' || build->scope.has_zeroth)
        stbc_error_append(error, " (s1 stands for %c%d)", build->scope.letter,
                          !build->scope.has_zeroth);
    if (!typed->real_symbols)
        stbc_error_append(error, "; if the symbols are real, set symbols = \"real\"");
    return blame_entry(build, entry_with_symbol(build, typed->real_symbols ? culprit : culprit / 2),
                       error);
}

stbc_status stbc_code_create_typed(stbc_code **code, const stbc_typed_code *typed,
                                   stbc_typed_fault *fault, stbc_error *error)
{
    static const stbc_typed_fault nobody = {.definition = -1, .cell = -1, .line = 1};
    *code = NULL;
    builder *build = calloc(1, sizeof *build);
    if (fault)
        *fault = nobody;
    if (!build)
        return stbc_out_of_memory(error);
    build->typed = typed;
    build->fault = nobody;
    bool in_phase = false;
    stbc_status status = read_all(build, false, error);
    if (status == STBC_OK)
        status = stbc_parts_settle(&build->scope, &in_phase, error);
    if (status == STBC_OK && in_phase)
        status = read_all(build, true, error);
    if (status == STBC_OK)
        status = create(build, code, error);
    if (fault)
        *fault = build->fault;
    stbc_matrices_release(&build->matrix);
    free(build);
    return status;
}
