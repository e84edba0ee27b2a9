/* A code's `matrix` and `let`. */
#include "campaign/parts.h"
#include "notation/series.h"

/* Brackets around symbols, as in "[s1 + s2]/2", only group. */
static bool is_swept(const setting *member)
{
    const char *text = config_setting_get_string(member);
    double number;
    return !text || stbc_series_is_written(text) ||
           (sweep_is_several(member) &&
            sweep_number(&(sweep){0}, member, &number, NULL) == STBC_OK);
}

static stbc_status read_let(sweep *lists, const setting *let,
                            stbc_definition definitions[CAMPAIGN_MAX_KEYS], stbc_error *error)
{
    if (!config_setting_is_group(let))
        return setting_fail(let, error, "let must be a group such as { c = \"cos(1)\"; }");
    if (config_setting_length(let) > CAMPAIGN_MAX_KEYS)
        return setting_fail(let, error, "let has more than the limit of %d names",
                            CAMPAIGN_MAX_KEYS);
    stbc_status status = STBC_OK;
    for (int i = 0; status == STBC_OK && i < config_setting_length(let); i++) {
        const setting *member = setting_at(let, i);
        const bool swept = is_swept(member), overridden = setting_origin(member).line == 0;
        stbc_definition *next = &definitions[i];
        *next = (stbc_definition){setting_key(member), .described = swept || overridden};
        status = swept ? sweep_number(lists, member, &next->number, error)
                       : setting_text(member, &next->text, error);
    }
    return status;
}

stbc_status read_matrix(sweep *lists, const setting *matrix, const setting *let,
                        stbc_typed_code typed, stbc_code **code, stbc_error *error)
{
    stbc_definition definitions[CAMPAIGN_MAX_KEYS];
    const char *cells[SETTING_MAX_SIDE * SETTING_MAX_SIDE];
    typed.let = definitions;
    typed.let_count = let ? (size_t)config_setting_length(let) : 0;
    typed.cells = cells;
    stbc_status status = let ? read_let(lists, let, definitions, error) : STBC_OK;
    if (status == STBC_OK && setting_is_text(matrix))
        status = setting_text(matrix, &typed.matrix, error);
    else if (status == STBC_OK)
        status = setting_shape(matrix, &typed.cell_rows, &typed.cell_columns, error);
    for (int e = 0; status == STBC_OK && e < typed.cell_rows * typed.cell_columns; e++)
        status = setting_text(setting_cell(matrix, e), &cells[e], error);
    if (status != STBC_OK)
        return status;

    stbc_typed_fault fault;
    status = stbc_code_create_typed(code, &typed, &fault, error);
    if (fault.definition >= 0)
        return setting_blame(setting_at(let, fault.definition), status, error);
    if (fault.cell >= 0 && !typed.matrix)
        return setting_blame(setting_cell(matrix, fault.cell), status, error);
    return setting_blame_line(matrix, fault.line, status, error);
}
