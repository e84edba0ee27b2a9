#include "spacetime/weights_file.h"

#include <stdlib.h>

#include "base/error.h"
#include "notation/matrices.h"
#include "notation/text.h"
#include "spacetime/weights.h"

/* The length of the A in A1, A_1 or A(:,:,1). */
static size_t stem_length(const char *heading)
{
    size_t length = 0;
    while (stbc_text_is_letter(heading[length]) ||
           (heading[length] == '_' && stbc_text_is_letter(heading[length + 1])))
        length++;
    return length;
}

static bool same_stem(const char *a, const char *b)
{
    return stem_length(a) == stem_length(b) && strncmp(a, b, stem_length(a)) == 0;
}

static bool has_stem(const char *heading, const char *stem)
{
    return stem_length(heading) == strlen(stem) && stbc_text_starts_with(heading, stem);
}

static long number_of(const char *heading)
{
    return strtol(heading + strcspn(heading, "0123456789"), NULL, 10);
}

/* Whether the headings name one half of the matrices one way, and then the other half another. */
static bool has_two_halves(const stbc_matrices *list, int count)
{
    const int half = count / 2;
    bool halves = count > 2 && count % 2 == 0 && stem_length(list->headings[0]) > 0 &&
                  !same_stem(list->headings[0], list->headings[half]);
    for (int i = 0; halves && i < count; i++)
        halves = same_stem(list->headings[i], list->headings[i < half ? 0 : half]);
    return halves;
}

/* Every A and then every B stand for A1, B1, A2, B2, ..., by their numbers. Equal ones keep their
 * order. */
static void pair_up(const stbc_matrices *list, int count, int order[STBC_MAX_REALS])
{
    const int half = count / 2;
    for (int i = 0; i < count; i++) {
        const int first = i < half ? 0 : half;
        int rank = 0;
        for (int other = first; other < first + half; other++) {
            const long a = number_of(list->headings[other]), b = number_of(list->headings[i]);
            rank += a < b || (a == b && other < i);
        }
        order[2 * rank + has_stem(list->headings[i], "B")] = i;
    }
}

/* The A or B that a comment at the line's start has for its first word, or 0. */
static char heading_in_comment(const char *line)
{
    const char *word = line + strspn(line, " \t#%/");
    const bool comment = stbc_text_is_one_of(line[strspn(line, " \t")], "#%/");
    return (char)(comment && stbc_text_is_one_of(*word, "AB") && stem_length(word) == 1 ? *word
                                                                                        : 0);
}

/* Comments have never counted, but these would: some with A, and after data some with B. */
static bool comments_name_halves(const char *line)
{
    char last = 0;
    bool data = false;
    for (; *(line += strspn(line, " \t\n")); line += strcspn(line, "\n")) {
        const char heading = heading_in_comment(line);
        if (heading == 'A' ? last == 'B' : heading == 'B' && !data)
            return false;
        last = (char)(heading ? heading : last);
        data |= last && !stbc_text_is_one_of(*line, "#%/");
    }
    return last == 'B';
}

/* False if the headings leave a doubt. */
static bool find_order(const char *text, const stbc_matrices *list, const stbc_weights *weights,
                       int order[STBC_MAX_REALS])
{
    for (int i = 0; i < weights->count; i++)
        order[i] = i;
    if (weights->real_symbols || weights->count == 2)
        return true;
    if (!has_two_halves(list, weights->count))
        return *list->headings[0] || !comments_name_halves(text);
    const char *first = list->headings[0], *second = list->headings[weights->count / 2];
    if (!(has_stem(first, "A") && has_stem(second, "B")) &&
        !(has_stem(first, "B") && has_stem(second, "A")))
        return false;
    pair_up(list, weights->count, order);
    return true;
}

static stbc_status make_code(stbc_code **code, const stbc_weights_file *file, stbc_matrices *list,
                             stbc_error *error)
{
    const int size = list->rows * list->columns, count = list->count / size;
    const bool odd = count % 2 && !file->real_symbols;
    stbc_complex entries[STBC_MAX_WEIGHTS];
    const stbc_weights weights = {list->rows, list->columns, count,
                                  entries,    file->rows,    file->real_symbols || odd};
    int order[STBC_MAX_REALS] = {0}, culprit;
    const bool sure = find_order(file->text, list, &weights, order);
    for (int e = 0; e < list->count; e++)
        entries[e] = list->entries[order[e / size] * size + e % size].value.constant;
    const stbc_status status = stbc_weights_make_code(code, file->name, &weights, &culprit, error);
    list->line = list->entries[order[culprit < 0 ? 0 : culprit] * size].line;
    if (status == STBC_OK) {
        (*code)->reading =
            (stbc_code_reading){.from_weights = true, .odd_count = odd, .unpaired_halves = !sure};
    } else if (odd) {
        stbc_error_prefix(error, "%d matrices are one too few, or one per real symbol: ", count);
    } else if (culprit % 2 == 1 && !file->real_symbols) {
        stbc_error_append(error, "; if the code is the sum of Re(s) A + j Im(s) B, write j* before "
                                 "each B");
    }
    return status;
}

stbc_status stbc_weights_file_parse(stbc_code **code, const stbc_weights_file *file,
                                    stbc_error *error)
{
    *code = NULL;
    const bool transposed = file->rows == STBC_ROWS_TIME;
    stbc_matrices list = {.rows = transposed ? file->time_slots : file->tx_antennas,
                          .columns = transposed ? file->tx_antennas : file->time_slots};
    stbc_status status = stbc_matrices_read(&list, file->text, &(stbc_scope){0}, error);
    if (status == STBC_OK)
        status = make_code(code, file, &list, error);
    if (status == STBC_ERROR_INPUT)
        stbc_error_prefix(error, "%s:%d: ", file->path, list.line);
    stbc_matrices_release(&list);
    return status;
}
