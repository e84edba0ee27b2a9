#include "notation/symbol_parts.h"

#include "base/error.h"
#include "notation/text.h"

/* Passes the part's mark, if one stands at *at. */
static stbc_part read_mark(const char **at)
{
    static const struct {
        const char *mark;
        stbc_part part;
    } marks[] = {{"re", STBC_PART_R},
                 {"im", STBC_PART_IM},
                 {"r", STBC_PART_R},
                 {"i", STBC_PART_I},
                 {"q", STBC_PART_Q}};
    const char *start = *at + (**at == '_');
    for (size_t i = 0; i < STBC_COUNT(marks); i++)
        if (stbc_text_starts_with(start, marks[i].mark)) {
            *at = start + strlen(marks[i].mark);
            return marks[i].part;
        }
    return STBC_PART_NONE;
}

stbc_part stbc_parts_split(const char *name, char whole[STBC_LONGEST_NAME + 1])
{
    if (!stbc_text_is_letter(name[0]))
        return STBC_PART_NONE;
    const char *at = name + 1;
    stbc_part part = *at == '_' ? read_mark(&at) : STBC_PART_NONE;
    const char *digits = at + (*at == '_');
    const int count = (int)strspn(digits, "0123456789");
    at = digits + count;
    part = part ? part : read_mark(&at);
    if (count == 0 || (*at && *at != '_'))
        return STBC_PART_NONE;
    snprintf(whole, STBC_LONGEST_NAME + 1, "%c%.*s%s", name[0], count, digits, at);
    return part;
}

stbc_status stbc_parts_take(stbc_scope *scope, stbc_part part, stbc_form *value, stbc_error *error)
{
    const bool real = part == STBC_PART_R || (part == STBC_PART_I && scope->i_is_in_phase);
    scope->parts |= part;
    return stbc_form_apply(stbc_form_function_named(real ? "re" : "im"), value, error);
}

stbc_status stbc_parts_settle(const stbc_scope *scope, bool *in_phase, stbc_error *error)
{
    const bool has_i = scope->parts & STBC_PART_I, has_r = scope->parts & STBC_PART_R;
    *in_phase = has_i && scope->parts & STBC_PART_Q;
    if (has_i && has_r == *in_phase)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the I of s1I is the imaginary part beside s1R, and the in-phase part "
                         "beside s1Q; here it could be either, so write re(s1) and im(s1)");
    return STBC_OK;
}
