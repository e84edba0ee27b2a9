#include "campaign/mend.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "campaign/keys.h"
#include "notation/text.h"

#define refuse(place, error, ...) \
    (stbc_error_set(error, __VA_ARGS__), origin_prefix(place, error), STBC_ERROR_INPUT)

void origin_prefix(origin place, stbc_error *error)
{
    if (place.line > 0)
        stbc_error_prefix(error, "%s:%d: ", place.file, place.line);
    else
        stbc_error_prefix(error, "%s: ", place.file);
}

static bool is_integer(const token *next)
{
    const char *digits = next->text;
    if (stbc_text_is_one_of(stbc_text_peek(digits), "+-"))
        digits = stbc_text_next(digits);
    return next->kind == TOKEN_WORD && !digits[strspn(digits, "0123456789")];
}

static bool starts_with_digit(const token *next)
{
    return next->kind == TOKEN_WORD && stbc_text_is_digit(next->text[0]);
}

/* Whether this is the 5 of 2,5. */
static bool may_be_decimals(const mender *mend, const token *next)
{
    return mend->after_integer && token_is_mark(&mend->previous, ",") && !mend->previous.spaced &&
           !next->spaced && starts_with_digit(next);
}

static bool in_list(const mender *mend)
{
    return stbc_text_is_one_of(mend->brackets[mend->depth].closer, ")]");
}

static stbc_status start_line(mender *mend, stbc_error *error)
{
    if (mend->origin_count == CAMPAIGN_MAX_VALUES)
        return refuse(mend->place, error, "the campaign has more than the limit of %d values",
                      CAMPAIGN_MAX_VALUES);
    if (mend->origin_count == mend->origin_room) {
        const size_t room = 2 * mend->origin_room + 64;
        origin *grown = realloc(mend->origins, room * sizeof *grown);
        if (!grown)
            return stbc_out_of_memory(error);
        mend->origins = grown;
        mend->origin_room = room;
    }
    mend->origins[mend->origin_count++] = mend->place;
    mend->brackets[mend->depth].count++;
    fputc('\n', mend->out);
    return STBC_OK;
}

static void write_string(FILE *out, const char *text)
{
    fputc('"', out);
    for (; *text; text++)
        if (stbc_text_is_one_of(*text, "\"\\\n\r"))
            fprintf(out, "\\x%02x", *text);
        else
            fputc(*text, out);
    fputc('"', out);
}

static bool is_key(const char *text)
{
    const char *at = text;
    while (stbc_text_is_letter(*at) || stbc_text_is_digit(*at) || stbc_text_is_one_of(*at, "-_"))
        at++;
    return stbc_text_is_letter(*text) && !*at;
}

static stbc_status mend_key(mender *mend, const token *next, stbc_error *error)
{
    if (may_be_decimals(mend, next))
        return refuse(mend->place, error,
                      "%s has a comma in its number: write decimals with a point, as in 2.5, and "
                      "a list in brackets, as in [2, 5]",
                      mend->key);
    char *key = stbc_text_plain(next->text);
    if (!key)
        return stbc_out_of_memory(error);
    const bool valid = is_key(key) && strlen(key) < sizeof mend->key;
    if (valid)
        snprintf(mend->key, sizeof mend->key, "%s", key);
    free(key);
    if (!valid)
        return refuse(mend->place, error,
                      "expected a setting such as key = value; but found \"%.60s\"", next->text);
    if (mend->brackets[mend->depth].count == CAMPAIGN_MAX_KEYS)
        return refuse(mend->place, error, "a group has more than the limit of %d settings",
                      CAMPAIGN_MAX_KEYS);
    const stbc_status status = start_line(mend, error);
    fputs(mend->key, mend->out);
    mend->state = MEND_EQUALS;
    return status;
}

/* [0,5,10] and [0, 5, 10] are plain, but [0, 2,5, 5] and [0,05] most likely hold a decimal comma.
 */
static void watch_commas(mender *mend, const token *next)
{
    mend_bracket *list = &mend->brackets[mend->depth];
    if (may_be_decimals(mend, next)) {
        list->tight_integers++;
        list->suspect |= next->text[0] == '0' && stbc_text_is_digit(next->text[1]);
        return;
    }
    if (list->tight_integers == 2 && !list->integer_pair.file)
        list->integer_pair = mend->previous_place;
    list->tight_integers = 1;
    list->suspect |= token_is_mark(&mend->previous, ",") && !token_is_mark(next, ")]") &&
                     next->spaced && next->line == mend->previous.line;
}

static stbc_status open_bracket(mender *mend, char opener, stbc_error *error)
{
    static const char pairs[] = "()[]{}";
    if (mend->depth == STBC_MAX_NESTING)
        return refuse(mend->place, error, "brackets are nested deeper than the limit of %d",
                      STBC_MAX_NESTING);
    mend->brackets[++mend->depth] =
        (mend_bracket){.place = mend->place, .closer = strchr(pairs, opener)[1]};
    fputc(opener == '{' ? '{' : '(', mend->out);
    mend->state = opener == '{' ? MEND_KEY : MEND_VALUE;
    return STBC_OK;
}

static stbc_status mend_value(mender *mend, const token *next, stbc_error *error)
{
    if (token_is_mark(next, "=;,"))
        return refuse(mend->place, error, "%s lacks a value before \"%s\"", mend->key, next->text);
    if (in_list(mend)) {
        watch_commas(mend, next);
        if (mend->brackets[mend->depth].count > 0)
            fputc(',', mend->out);
        const stbc_status status = start_line(mend, error);
        if (status != STBC_OK)
            return status;
    }
    mend->after_integer = is_integer(next);
    if (next->kind == TOKEN_MARK)
        return open_bracket(mend, next->text[0], error);
    write_string(mend->out, next->text);
    mend->state = MEND_AFTER_VALUE;
    return STBC_OK;
}

static stbc_status refuse_unclosed(const mender *mend, stbc_error *error)
{
    const mend_bracket *bracket = &mend->brackets[mend->depth];
    return refuse(bracket->place, error, "the bracket opened here lacks its \"%c\"",
                  bracket->closer);
}

/* For a closing bracket or the end. */
static stbc_status close_bracket(mender *mend, const token *next, stbc_error *error)
{
    mend_bracket *bracket = &mend->brackets[mend->depth];
    if (mend->state == MEND_VALUE && !in_list(mend))
        return refuse(mend->previous_place, error, "%s has no value", mend->key);
    if (next->text[0] != bracket->closer)
        return mend->depth > 0 ? refuse_unclosed(mend, error)
                               : refuse(mend->place, error, "\"%s\" closes no bracket", next->text);
    watch_commas(mend, next);
    if (bracket->suspect && bracket->integer_pair.file)
        return refuse(bracket->integer_pair, error,
                      "%s seems to hold a decimal comma: write decimals with a point, as in 2.5, "
                      "or put a space after every comma of the list",
                      mend->key);
    if (mend->state == MEND_AFTER_VALUE && !in_list(mend))
        fputc(';', mend->out);
    mend->after_integer = false;
    if (next->kind == TOKEN_END) {
        *bracket = (mend_bracket){0};
        mend->state = MEND_KEY;
        return STBC_OK;
    }
    fputc(in_list(mend) ? ')' : '}', mend->out);
    mend->depth--;
    mend->state = MEND_AFTER_VALUE;
    return STBC_OK;
}

static bool is_unfinished(const char *text)
{
    char last = '\0';
    for (; *text; text = stbc_text_next(text))
        if (stbc_text_peek(text) != ' ')
            last = stbc_text_peek(text);
    return stbc_text_is_one_of(last, "+-");
}

/* Strings that follow each other are joined; in a list, only if the first is plainly unfinished.
 * The lines of a matrix stay lines, since they may be its rows. */
static bool join_string(const mender *mend, const token *next)
{
    if (next->kind != TOKEN_STRING || mend->previous.kind != TOKEN_STRING)
        return false;
    const bool unfinished = is_unfinished(mend->previous.text);
    if (in_list(mend) && !unfinished)
        return false;
    if (!unfinished && next->line > mend->previous.line && key_takes_table(mend->key))
        write_string(mend->out, "\n");
    write_string(mend->out, next->text);
    return true;
}

static stbc_status after_element(mender *mend, const token *next, stbc_error *error)
{
    mend_bracket *list = &mend->brackets[mend->depth];
    const bool blank = list->closer == ']' && next->kind == TOKEN_WORD && /* as in [0 5 10] */
                       mend->previous.kind == TOKEN_WORD && next->line == mend->previous.line;
    list->has_commas |= token_is_mark(next, ",");
    list->has_blanks |= blank;
    if (list->has_commas && list->has_blanks)
        return refuse(
            mend->place, error,
            "a comma is missing in %s, or it holds a decimal comma: part all its elements "
            "by commas, or all by spaces",
            mend->key);
    if (blank)
        return mend_value(mend, next, error);
    if (token_is_mark(next, ",")) {
        mend->state = MEND_VALUE;
        return STBC_OK;
    }
    if (token_is_mark(next, ";="))
        return refuse(list->place, error,
                      "the list opened here meets \"%s\" before its \"%c\": elements are separated "
                      "by commas, and settings go in { }",
                      next->text, list->closer);
    return refuse(mend->previous_place, error,
                  "a comma is missing between \"%.60s\" and \"%.60s\"%s", mend->previous.text,
                  next->text,
                  next->kind == TOKEN_WORD ? ", or quotes around a value with spaces" : "");
}

/* The semicolon is optional. */
static stbc_status after_setting(mender *mend, const token *next, stbc_error *error)
{
    if (token_is_mark(next, "="))
        return refuse(mend->origins[mend->origin_count - 1], error,
                      "%s has no value, or a \"=\" too many follows it", mend->key);
    fputc(';', mend->out);
    mend->state = MEND_KEY;
    if (token_is_mark(next, ";,"))
        return STBC_OK;
    if (next->line == mend->previous.line && !stbc_text_is_letter(next->text[0]))
        return refuse(mend->place, error,
                      "\"%.60s\" follows the value of %s: a value with spaces needs quotes, and a "
                      "list needs brackets and commas",
                      next->text, mend->key);
    return mend_key(mend, next, error);
}

static stbc_status dispatch(mender *mend, const token *next, stbc_error *error)
{
    if (mend->state == MEND_EQUALS) {
        if (!token_is_mark(next, "="))
            return refuse(mend->previous_place, error,
                          "expected \"=\" after \"%s\"; a value with spaces needs quotes, and a "
                          "comment starts with #",
                          mend->key);
        fputc('=', mend->out);
        mend->state = MEND_VALUE;
        return STBC_OK;
    }
    if (next->kind == TOKEN_END || token_is_mark(next, ")]}"))
        return close_bracket(mend, next, error);
    if (mend->state == MEND_KEY)
        return token_is_mark(next, ";") ? STBC_OK : mend_key(mend, next, error);
    if (mend->state == MEND_VALUE)
        return mend_value(mend, next, error);
    if (join_string(mend, next))
        return STBC_OK;
    return in_list(mend) ? after_element(mend, next, error) : after_setting(mend, next, error);
}

stbc_status mend_token(mender *mend, const token *next, const char *file, stbc_error *error)
{
    mend->place = (origin){file, next->line};
    const stbc_status status = dispatch(mend, next, error);
    memcpy(&mend->previous, next, offsetof(token, text) + strlen(next->text) + 1);
    mend->previous_place = mend->place;
    return status;
}

void mend_guide(const mender *mend, scanner *source)
{
    const bool in_value = mend->state == MEND_VALUE || mend->state == MEND_AFTER_VALUE;
    source->key = in_value && !key_takes_free_text(mend->key) ? mend->key : NULL;
    source->in_list = in_list(mend);
    source->starts_value = mend->state == MEND_VALUE && !in_list(mend);
}
