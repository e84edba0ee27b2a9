/* The settings of setting.h that are matrices. */
#include "campaign/setting.h"
#include "notation/matrices.h"
#include "notation/number.h"
#include "notation/text.h"

bool setting_is_matrix(const setting *value)
{
    if (config_setting_is_list(value)) {
        const setting *row = setting_at(value, 0);
        return row && config_setting_is_list(row) && config_setting_length(row) > 0 &&
               setting_is_text(setting_at(row, 0));
    }
    const char *text = config_setting_get_string(value);
    stbc_complex number;
    if (!text || stbc_number_read(text, &number, NULL) == STBC_OK)
        return false;
    return strpbrk(text, ";&\n") || strstr(text, "\\begin") ||
           strpbrk(text, "[{") != strrchr(text, strchr(text, '[') ? '[' : '{');
}

stbc_status setting_shape(const setting *matrix, int *rows, int *columns, stbc_error *error)
{
    const char *key = setting_key(matrix);
    *rows = config_setting_is_list(matrix) ? config_setting_length(matrix) : 0;
    if (*rows < 1 || *rows > SETTING_MAX_SIDE)
        return setting_fail(matrix, error,
                            "%s must be a matrix such as \"[a, b; c, d]\", or a list of 1 to %d "
                            "rows",
                            key, SETTING_MAX_SIDE);
    *columns = config_setting_length(setting_at(matrix, 0));
    for (int r = 0; r < *rows; r++) {
        const setting *row = setting_at(matrix, r);
        const int length = config_setting_is_list(row) ? config_setting_length(row) : 0;
        if (length < 1 || length > SETTING_MAX_SIDE)
            return setting_fail(row, error,
                                "%s row %d must be a list of 1 to %d entries, as in ((a, b), (c, "
                                "d)); or write \"[a, b; c, d]\"",
                                key, r + 1, SETTING_MAX_SIDE);
        if (length != *columns)
            return setting_fail(row, error,
                                "the matrix is ragged: row %d has %d entries, but row 1 has %d",
                                r + 1, length, *columns);
    }
    return STBC_OK;
}

const setting *setting_cell(const setting *matrix, int index)
{
    const int columns = config_setting_length(setting_at(matrix, 0));
    return setting_at(setting_at(matrix, index / columns), index % columns);
}

stbc_status setting_table(const setting *value, stbc_matrices *table, stbc_error *error)
{
    const char *text;
    stbc_status status = setting_text(value, &text, error);
    if (status != STBC_OK ||
        (status = stbc_matrices_read(table, text, &(stbc_scope){0}, error)) == STBC_OK)
        return status;
    stbc_error_prefix(error, "%s: ", setting_key(value));
    return setting_blame_line(value, table->line, status, error);
}

static stbc_status read_pasted(const setting *value, setting_numbers *matrix, stbc_error *error)
{
    stbc_matrices table = {0};
    stbc_status status = setting_table(value, &table, error);
    if (status == STBC_OK && (table.rows > SETTING_MAX_SIDE || table.columns > SETTING_MAX_SIDE))
        status = setting_fail(value, error, "%s is %d x %d, beyond the limit of %d x %d",
                              setting_key(value), table.rows, table.columns, SETTING_MAX_SIDE,
                              SETTING_MAX_SIDE);
    matrix->rows = table.rows;
    matrix->columns = table.columns;
    for (int e = 0; status == STBC_OK && e < table.count; e++)
        matrix->at[e / table.columns][e % table.columns] = table.entries[e].value.constant;
    stbc_matrices_release(&table);
    return status;
}

stbc_status setting_matrix(const setting *value, setting_numbers *matrix, stbc_error *error)
{
    *matrix = (setting_numbers){0};
    if (setting_is_text(value))
        return read_pasted(value, matrix, error);
    stbc_status status = setting_shape(value, &matrix->rows, &matrix->columns, error);
    for (int e = 0; status == STBC_OK && e < matrix->rows * matrix->columns; e++)
        status = setting_complex(setting_cell(value, e),
                                 &matrix->at[e / matrix->columns][e % matrix->columns], error);
    return status;
}
