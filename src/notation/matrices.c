#include "notation/matrices.h"

#include <stdlib.h>

#include "notation/decoration.h"
#include "notation/latex.h"
#include "notation/reader.h"
#include "notation/text.h"

enum { MOST_IN_A_TABLE = 4 * STBC_MAX_POINTS };

static stbc_status transpose(stbc_matrices *list, stbc_error *error)
{
    stbc_entry *moved = malloc((size_t)list->count * sizeof *moved);
    if (!moved)
        return stbc_out_of_memory(error);
    const int rows = list->rows, columns = list->columns;
    for (int e = 0; e < list->count; e++)
        moved[e % columns * rows + e / columns] = list->entries[e];
    free(list->entries);
    list->entries = moved;
    list->rows = columns;
    list->columns = rows;
    return STBC_OK;
}

/* `decorated` is plain, without comments or LaTeX. */
static stbc_status read_plain(stbc_matrices *list, const char *decorated, stbc_scope *scope,
                              stbc_error *error)
{
    const int room = list->rows ? STBC_MAX_REALS * list->rows * list->columns : MOST_IN_A_TABLE;
    list->entries = malloc((size_t)room * sizeof *list->entries);
    char *text = list->entries ? strdup(decorated) : NULL;
    if (!text)
        return stbc_out_of_memory(error);
    stbc_decoration_blank_rest(text, !list->rows);
    stbc_reader in = {.text = text,
                      .at = text,
                      .decorated = decorated,
                      .dialect = stbc_cutter_dialect(text, scope->has_symbols, list->rows > 0),
                      .scope = scope,
                      .list = list,
                      .shape = {.rows = list->rows, .columns = list->columns},
                      .room = room,
                      .counted = decorated,
                      .line = 1,
                      .next_factor = 1,
                      .error = error};
    const stbc_status status = stbc_reader_walk(&in);
    list->line = stbc_text_line(decorated, decorated + (in.at - text));
    free(text);
    if (status != STBC_OK)
        return status;
    list->count = in.shape.count;
    list->columns = in.shape.columns;
    list->rows = list->rows ? list->rows : list->count / list->columns;
    return in.transposed ? transpose(list, error) : STBC_OK;
}

static stbc_status refuse_comment(const char *at, stbc_error *error)
{
    if (at[1] == '*')
        return stbc_fail(error, STBC_ERROR_INPUT, "the comment opened by %.2s is never closed", at);
    return stbc_fail(error, STBC_ERROR_INPUT,
                     "// could start a comment or be Mathematica's postfix: start a comment with "
                     "#, or write Transpose[{{...}}]");
}

/* Lists in braces, with no backslash but those of \[Theta] and the like. */
static bool is_mathematica(const char *text)
{
    for (const char *at = strchr(text, '\\'); at; at = strchr(at + 1, '\\'))
        if (at[1] != '[')
            return false;
    const char *brace = strchr(text, '{');
    return brace && *stbc_text_after_blanks(brace + 1) == '{' && !strchr(text, '&');
}

stbc_status stbc_matrices_read(stbc_matrices *list, const char *text, stbc_scope *scope,
                               stbc_error *error)
{
    char *plain = stbc_text_plain(text);
    if (!plain)
        return stbc_out_of_memory(error);
    const char *comment = stbc_decoration_blank_comments(plain, !list->rows);
    list->line = comment ? stbc_text_line(plain, comment) : 1;
    scope->in_pasted_code = scope->has_symbols;
    scope->in_mathematica = is_mathematica(plain);
    stbc_status status =
        comment ? refuse_comment(comment, error) : stbc_latex_translate(&plain, &list->line, error);
    if (status == STBC_OK)
        status = read_plain(list, plain, scope, error);
    free(plain);
    return status;
}

void stbc_matrices_release(stbc_matrices *list)
{
    free(list->entries);
    list->entries = NULL;
}
