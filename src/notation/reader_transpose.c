#include "notation/reader.h"
#include "notation/text.h"

enum { TRANSPOSES = 1, CONJUGATES = 2, BOTH = TRANSPOSES | CONJUGATES };

/* Of the call that a bracket belongs to, as in Transpose[. */
static int effect_of_call(const stbc_reader *in, const char *opener)
{
    const char *word = opener;
    while (word > in->text && stbc_text_is_letter(word[-1]))
        word--;
    if (stbc_text_starts_with(word, "ctranspose") ||
        stbc_text_starts_with(word, "ConjugateTranspose"))
        return BOTH;
    return stbc_text_starts_with(word, "transpose") ? TRANSPOSES : 0;
}

/* As in ^T, ^{H} and ^*. */
static int accept_superscript(stbc_reader *in)
{
    const bool grouped = stbc_text_is_one_of(in->at[1], "({");
    const char *mark = stbc_text_after_blanks(in->at + 1 + grouped);
    if (!stbc_text_is_one_of(*mark, "TtH*"))
        return 0;
    const char *end = grouped ? stbc_text_after_blanks(mark + 1) : mark;
    if (grouped && !stbc_text_is_one_of(*end, ")}"))
        return 0;
    in->at = end + 1;
    return *mark == 'H' ? BOTH : *mark == '*' ? CONJUGATES : TRANSPOSES;
}

static int accept_mark(stbc_reader *in)
{
    static const struct {
        const char *text;
        int effect;
    } marks[] = {
        {".'", TRANSPOSES}, {".T", TRANSPOSES},      {".transpose()", TRANSPOSES}, {"'", BOTH},
        {".H", BOTH},       {".conj()", CONJUGATES}, {".conjugate()", CONJUGATES}};
    for (size_t i = 0; i < STBC_COUNT(marks); i++)
        if (strncmp(in->at, marks[i].text, strlen(marks[i].text)) == 0) {
            in->at += strlen(marks[i].text);
            return marks[i].effect;
        }
    return *in->at == '^' ? accept_superscript(in) : 0;
}

stbc_status stbc_reader_transpose(stbc_reader *in, const stbc_reader_block *closed)
{
    int effect = effect_of_call(in, closed->opener);
    for (int next; (next = accept_mark(in));)
        effect ^= next;
    if (effect & TRANSPOSES && (in->shape.rows || in->depth > 0 || closed->start > 0))
        return stbc_reader_refuse(in, "only a single, whole matrix can be transposed");
    in->transposed |= effect & TRANSPOSES;
    stbc_status status = STBC_OK;
    for (int e = closed->start; status == STBC_OK && effect & CONJUGATES && e < in->shape.count;
         e++)
        status = stbc_form_conjugate(&in->list->entries[e].value, in->error);
    return status;
}
