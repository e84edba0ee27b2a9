#include <stdlib.h>
#include <string.h>

#include "campaign/parts.h"
#include "notation/expression.h"

typedef struct {
    size_t definition_count;
    stbc_expression_definition definitions[CAMPAIGN_MAX_KEYS];
    char parameters[STBC_NAME_SIZE]; /* the definitions that are swept or overridden */
    int rows, columns;
    stbc_form entries[STBC_MAX_TX * STBC_MAX_SLOTS];
    stbc_complex weights[STBC_MAX_REALS * STBC_MAX_TX * STBC_MAX_SLOTS];
} typed_matrix;

/* The caller says where the expression stands. */
static stbc_status evaluate(const typed_matrix *typed, const char *text, stbc_form *value,
                            stbc_error *error)
{
    return stbc_expression_evaluate(text, typed->definitions, typed->definition_count, value,
                                    error);
}

static stbc_status define_expression(const typed_matrix *typed, const setting *member,
                                     stbc_form *value, stbc_error *error)
{
    char *text;
    stbc_status status = setting_plain(member, &text, error);
    if (status == STBC_OK && (status = evaluate(typed, text, value, error)) != STBC_OK) {
        stbc_error_prefix(error, "%s = \"%.80s\": ", setting_key(member), text);
        origin_prefix(setting_origin(member), error);
    }
    free(text);
    return status;
}

static stbc_status define_swept(sweep *lists, const setting *member, stbc_form *value,
                                stbc_error *error)
{
    double number = 0;
    const stbc_status status = sweep_number(lists, member, &number, error);
    *value = (stbc_form){.constant = number};
    return status;
}

static void note_parameter(typed_matrix *typed, const setting *member, const stbc_form *value)
{
    const bool overridden = setting_origin(member).line == 0;
    if ((setting_is_text(member) && !overridden) || value->symbols || cimag(value->constant) != 0)
        return;
    const size_t used = strlen(typed->parameters);
    snprintf(typed->parameters + used, sizeof typed->parameters - used, "%s%s=%.10g",
             used ? " " : "", setting_key(member), creal(value->constant));
}

static stbc_status read_let(typed_matrix *typed, sweep *lists, const setting *let,
                            stbc_error *error)
{
    if (!config_setting_is_group(let))
        return setting_fail(let, error, "let must be a group such as { c = \"cos(1)\"; }");
    if (config_setting_length(let) > CAMPAIGN_MAX_KEYS)
        return setting_fail(let, error, "let has more than the limit of %d names",
                            CAMPAIGN_MAX_KEYS);
    stbc_status status = STBC_OK;
    for (int i = 0; status == STBC_OK && i < config_setting_length(let); i++) {
        const setting *member = setting_at(let, i);
        stbc_expression_definition *next = &typed->definitions[i];
        next->name = setting_key(member);
        status = setting_blame(member, stbc_expression_check_name(next->name, error), error);
        if (status == STBC_OK)
            status = setting_is_text(member) ? define_expression(typed, member, &next->value, error)
                                             : define_swept(lists, member, &next->value, error);
        if (status == STBC_OK)
            note_parameter(typed, member, &next->value);
        typed->definition_count++;
    }
    return status;
}

static stbc_status read_shape(typed_matrix *typed, const setting *matrix, stbc_error *error)
{
    typed->rows = config_setting_is_list(matrix) ? config_setting_length(matrix) : 0;
    if (typed->rows < 1 || typed->rows > STBC_MAX_TX)
        return setting_fail(
            matrix, error,
            "matrix must be a list of 1 to %d rows, one per transmit antenna, as in "
            "( (\"s1\", \"s2\"), (\"-conj(s2)\", \"conj(s1)\") )",
            STBC_MAX_TX);
    typed->columns = config_setting_length(setting_at(matrix, 0));
    for (int r = 0; r < typed->rows; r++) {
        const setting *row = setting_at(matrix, r);
        const int length = config_setting_is_list(row) ? config_setting_length(row) : 0;
        if (length < 1 || length > STBC_MAX_SLOTS)
            return setting_fail(
                row, error, "matrix row %d must be a list of 1 to %d entries, one per time slot",
                r + 1, STBC_MAX_SLOTS);
        if (length != typed->columns)
            return setting_fail(row, error,
                                "the matrix is ragged: row %d has %d entries, but row 1 has %d",
                                r + 1, length, typed->columns);
    }
    return STBC_OK;
}

static const setting *entry_at(const typed_matrix *typed, const setting *matrix, int e)
{
    return setting_at(setting_at(matrix, e / typed->columns), e % typed->columns);
}

static stbc_status blame_entry(const typed_matrix *typed, const setting *matrix, int e,
                               stbc_error *error)
{
    const setting *entry = entry_at(typed, matrix, e);
    stbc_error_prefix(error, "matrix row %d, column %d, \"%.80s\": ", e / typed->columns + 1,
                      e % typed->columns + 1, config_setting_get_string(entry));
    return setting_blame(entry, STBC_ERROR_INPUT, error);
}

static stbc_status read_entry(typed_matrix *typed, const setting *matrix, int e, stbc_error *error)
{
    char *text;
    stbc_status status = setting_plain(entry_at(typed, matrix, e), &text, error);
    if (status != STBC_OK)
        return status;
    stbc_form *entry = &typed->entries[e];
    status = evaluate(typed, text, entry, error);
    free(text);
    if (status == STBC_OK && cabs(entry->constant) > 1e-13) /* cos(pi/2) is a zero */
        status = stbc_fail(error, STBC_ERROR_INPUT,
                           "it is not linear in the symbols: it has a constant term");
    return status == STBC_OK ? STBC_OK : blame_entry(typed, matrix, e, error);
}

/* The first entry made from symbol k, or failing that from a later one. */
static int entry_with_symbol(const typed_matrix *typed, int k)
{
    for (; k < STBC_MAX_SYMBOLS; k++)
        for (int e = 0; e < typed->rows * typed->columns; e++)
            if (typed->entries[e].symbols >> k & 1)
                return e;
    return 0;
}

static stbc_status create(typed_matrix *typed, const setting *matrix, const char *name,
                          stbc_code **code, stbc_error *error)
{
    const int size = typed->rows * typed->columns;
    int symbols = 0, culprit;
    for (int e = 0; e < size; e++) {
        while (typed->entries[e].symbols >> symbols)
            symbols++;
        for (int i = 0; i < STBC_MAX_REALS; i++)
            typed->weights[i * size + e] = typed->entries[e].weights[i];
    }
    if (symbols == 0)
        return setting_fail(matrix, error, "the matrix uses none of the symbols s1, s2, ...");
    const stbc_status status = stbc_code_create_blaming(code, name, typed->rows, typed->columns,
                                                        symbols, typed->weights, &culprit, error);
    if (status == STBC_OK)
        memcpy((*code)->parameters, typed->parameters, sizeof typed->parameters);
    else if (culprit >= 0)
        return blame_entry(typed, matrix, entry_with_symbol(typed, culprit / 2), error);
    return setting_blame(matrix, status, error);
}

stbc_status read_matrix(sweep *lists, const setting *matrix, const setting *let, const char *name,
                        stbc_code **code, stbc_error *error)
{
    typed_matrix *typed = calloc(1, sizeof *typed);
    if (!typed)
        return stbc_out_of_memory(error);
    stbc_status status = let ? read_let(typed, lists, let, error) : STBC_OK;
    if (status == STBC_OK)
        status = read_shape(typed, matrix, error);
    for (int e = 0; status == STBC_OK && e < typed->rows * typed->columns; e++)
        status = read_entry(typed, matrix, e, error);
    if (status == STBC_OK)
        status = create(typed, matrix, name, code, error);
    free(typed);
    return status;
}
