/* Codes from text, and the notes on them. */
#include <stdlib.h>

#include "base/error.h"
#include "inspect/notes.h"
#include "notation/text.h"
#include "spacetime/typed_code.h"

enum { KNOWN_FLAGS = STBC_TEXT_ROWS_ANTENNAS | STBC_TEXT_ROWS_TIME | STBC_TEXT_REAL_SYMBOLS };

static stbc_status decode(char **text, const char *typed, stbc_error *error)
{
    return stbc_text_decode(text, typed, strlen(typed), error);
}

stbc_status stbc_code_create_text(stbc_code **code, const char *name, const char *matrix,
                                  const stbc_let *let, size_t let_count, unsigned flags,
                                  stbc_error *error)
{
    *code = NULL;
    if (flags & ~(unsigned)KNOWN_FLAGS ||
        (flags & STBC_TEXT_ROWS_ANTENNAS && flags & STBC_TEXT_ROWS_TIME))
        return stbc_fail(error, STBC_ERROR_INPUT, "the flags %#x are unknown or conflict", flags);
    /* Each definition's name and value, and last the matrix. */
    char **texts = calloc(let_count + 1, 2 * sizeof *texts);
    stbc_definition *definitions = calloc(let_count + 1, sizeof *definitions);
    stbc_status status = texts && definitions ? decode(&texts[2 * let_count], matrix, error)
                                              : stbc_out_of_memory(error);
    for (size_t i = 0; i < let_count && status == STBC_OK; i++) {
        texts[2 * i] = stbc_text_plain(let[i].name);
        status = texts[2 * i] ? decode(&texts[2 * i + 1], let[i].value, error)
                              : stbc_out_of_memory(error);
        definitions[i] = (stbc_definition){texts[2 * i], .text = texts[2 * i + 1]};
    }
    if (status == STBC_OK) {
        const stbc_typed_code typed = {.name = name,
                                       .matrix = texts[2 * let_count],
                                       .let = definitions,
                                       .let_count = let_count,
                                       .rows = flags & STBC_TEXT_ROWS_TIME ? STBC_ROWS_TIME
                                               : flags & STBC_TEXT_ROWS_ANTENNAS
                                                   ? STBC_ROWS_ANTENNAS
                                                   : STBC_ROWS_UNSTATED,
                                       .real_symbols = flags & STBC_TEXT_REAL_SYMBOLS};
        status = stbc_code_create_typed(code, &typed, NULL, error);
    }
    for (size_t i = 0; texts && i <= 2 * let_count; i++)
        free(texts[i]);
    free(texts);
    free(definitions);
    return status;
}

const char *stbc_code_note(const stbc_code *code, const stbc_constellation *constellation,
                           size_t index, stbc_error *note)
{
    stbc_notes notes = {0};
    if (constellation)
        stbc_notes_on_constellation(&notes, code, constellation);
    else
        stbc_notes_on_code(&notes, code);
    if (index >= notes.count)
        return NULL;
    stbc_error_set(note, "%s", notes.list[index].text);
    return note->message;
}
