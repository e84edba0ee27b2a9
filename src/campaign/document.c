/* libconfig is given one text: file = { SETTINGS }; overrides = ( { SETTINGS }, ... ); */
#include "campaign/document.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "campaign/override.h"
#include "notation/text.h"

typedef struct {
    document *parsed;
    mender mend;
    token next;
    FILE *record;
    size_t bytes;
} reader;

static stbc_status read_file(reader *in, char *path, const origin *included_at, int depth,
                             stbc_error *error);

static stbc_status read_include(reader *in, scanner *source, const char *file, int depth,
                                stbc_error *error)
{
    const origin place = {file, source->line};
    source->key = NULL;
    stbc_status status = scanner_next(source, &in->next, error);
    if (status == STBC_OK && in->next.kind != TOKEN_STRING)
        status = stbc_fail(error, STBC_ERROR_INPUT, "@include needs a file name in quotes");
    else if (depth == STBC_MAX_NESTING)
        status = stbc_fail(error, STBC_ERROR_INPUT,
                           "includes are nested deeper than the limit of %d; does the file include "
                           "itself?",
                           STBC_MAX_NESTING);
    else if (in->parsed->name_count > CAMPAIGN_MAX_INCLUDES)
        status = stbc_fail(error, STBC_ERROR_INPUT, "there are more than the limit of %d includes",
                           CAMPAIGN_MAX_INCLUDES);
    if (status != STBC_OK) {
        origin_prefix(place, error);
        return status;
    }
    return read_file(in, stbc_text_path(file, in->next.text), &place, depth + 1, error);
}

/* Mends all but the end, which is left in in->next. */
static stbc_status read_text(reader *in, const char *text, origin start, int depth,
                             stbc_error *error)
{
    scanner source = {.at = text, .line = start.line};
    stbc_status status = STBC_OK;
    while (status == STBC_OK) {
        mend_guide(&in->mend, &source);
        status = scanner_next(&source, &in->next, error);
        if (start.line == 0)
            in->next.line = 0;
        if (status != STBC_OK)
            origin_prefix((origin){start.file, in->next.line}, error);
        else if (in->next.kind == TOKEN_END)
            break;
        else if (start.line > 0 && in->next.kind == TOKEN_WORD &&
                 strcasecmp(in->next.text, "@include") == 0)
            status = read_include(in, &source, start.file, depth, error);
        else
            status = mend_token(&in->mend, &in->next, start.file, error);
    }
    return status;
}

static void record_file(reader *in, const char *path, const char *text, bool included)
{
    if (included)
        fprintf(in->record, "\n# included from %s:\n",
                stbc_text_is_utf8(path) && !strchr(path, '\n') ? path : "another file");
    fputs(text, in->record);
}

/* Takes `path`, which is NULL if memory ran out. */
static stbc_status read_file(reader *in, char *path, const origin *included_at, int depth,
                             stbc_error *error)
{
    if (!path)
        return stbc_out_of_memory(error);
    in->parsed->names[in->parsed->name_count++] = path;
    char *text;
    stbc_status status = stbc_text_read(&text, path, STBC_MAX_TEXT_BYTES, error);
    if (status == STBC_OK && included_at && in->bytes + strlen(text) > STBC_MAX_TEXT_BYTES)
        status = stbc_fail(error, STBC_ERROR_INPUT,
                           "with its includes, the campaign is larger than the limit of %d MiB",
                           STBC_MAX_TEXT_BYTES >> 20);
    if (status == STBC_OK) {
        in->bytes += strlen(text);
        record_file(in, path, text, included_at != NULL);
        status = read_text(in, text, (origin){path, 1}, depth, error);
    } else if (included_at) {
        origin_prefix(*included_at, error);
    }
    free(text);
    return status;
}

static stbc_status read_override(reader *in, const char *typed, stbc_error *error)
{
    static const char option[] = "--set ";
    char *decoded = NULL, *name = NULL, *settings = NULL;
    stbc_status status = stbc_text_decode(&decoded, typed, strlen(typed), error);
    if (status == STBC_OK && !(name = malloc(sizeof option + strlen(decoded))))
        status = stbc_out_of_memory(error);
    if (status != STBC_OK) {
        stbc_error_prefix(error, "--set: ");
        goto done;
    }
    stpcpy(stpcpy(name, option), decoded);
    in->parsed->names[in->parsed->name_count++] = name;
    fprintf(in->record, "\n# %s\n", name);
    const origin place = {name, 0};
    status = override_as_settings(&settings, decoded, error);
    if (status != STBC_OK)
        origin_prefix(place, error);
    else
        status = read_text(in, settings, place, 0, error);
    if (status == STBC_OK)
        status = mend_token(&in->mend, &in->next, name, error);
done:
    free(decoded);
    free(settings);
    return status;
}

static stbc_status read_all(reader *in, const char *path, const char *const *overrides,
                            size_t override_count, stbc_error *error)
{
    fputs("file={", in->mend.out);
    stbc_status status = read_file(in, strdup(path), NULL, 0, error);
    if (status == STBC_OK)
        status = mend_token(&in->mend, &in->next, in->parsed->names[0], error);
    fputs("};overrides=(", in->mend.out);
    for (size_t i = 0; status == STBC_OK && i < override_count; i++) {
        fputs(i ? ",{" : "{", in->mend.out);
        status = read_override(in, overrides[i], error);
        fputc('}', in->mend.out);
    }
    fputs(");\n", in->mend.out);
    return status;
}

/* The mended text has its first key on line 2. */
static origin *origin_of_line(const document *parsed, unsigned line)
{
    return &parsed->origins[line > 2 ? line - 2 : 0];
}

static void attach_origins(const document *parsed, setting *group)
{
    for (int i = 0; i < config_setting_length(group); i++) {
        setting *member = setting_at(group, i);
        config_setting_set_hook(member, origin_of_line(parsed, config_setting_source_line(member)));
        attach_origins(parsed, member);
    }
}

static stbc_status parse(document *parsed, const char *mended, stbc_error *error)
{
    if (config_read_string(&parsed->config, mended))
        return STBC_OK;
    const int line = config_error_line(&parsed->config);
    for (int i = 1; i < line; i++)
        mended = strchr(mended, '\n') + 1;
    const char *cause = config_error_text(&parsed->config);
    stbc_error_set(error, "%.*s %s", (int)strcspn(mended, "=\n"), mended,
                   cause && strstr(cause, "duplicate") ? "is set twice" : "cannot be a key");
    origin_prefix(*origin_of_line(parsed, (unsigned)line), error);
    return STBC_ERROR_INPUT;
}

static stbc_status apply_overrides(document *parsed, stbc_error *error)
{
    setting *top = config_root_setting(&parsed->config);
    parsed->root = setting_at(top, 0);
    if (config_setting_length(parsed->root) == 0)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "%s:1: the file has no settings; a campaign needs code, modulation and "
                         "snr_db",
                         parsed->names[0]);
    attach_origins(parsed, top);
    const setting *overrides = setting_at(top, 1);
    stbc_status status = STBC_OK;
    for (int i = 0; status == STBC_OK && i < config_setting_length(overrides); i++)
        status = override_apply(parsed->root, setting_at(overrides, i), error);
    return status;
}

stbc_status document_read(document *parsed, const char *path, const char *const *overrides,
                          size_t override_count, stbc_error *error)
{
    *parsed =
        (document){.names = calloc(1 + CAMPAIGN_MAX_INCLUDES + override_count, sizeof(char *))};
    config_init(&parsed->config);
    char *mended = NULL;
    size_t mended_size, record_size;
    reader in = {.parsed = parsed,
                 .mend.out = open_memstream(&mended, &mended_size),
                 .record = open_memstream(&parsed->record, &record_size)};
    stbc_status status = parsed->names && in.mend.out && in.record
                             ? read_all(&in, path, overrides, override_count, error)
                             : stbc_out_of_memory(error);
    parsed->origins = in.mend.origins;
    if (in.mend.out && !stbc_text_finish(in.mend.out, &mended))
        status = stbc_out_of_memory(error);
    if (in.record && !stbc_text_finish(in.record, &parsed->record))
        status = stbc_out_of_memory(error);
    if (status == STBC_OK)
        status = parse(parsed, mended, error);
    free(mended);
    return status == STBC_OK ? apply_overrides(parsed, error) : status;
}

void document_release(document *parsed)
{
    config_destroy(&parsed->config);
    for (size_t i = 0; i < parsed->name_count; i++)
        free(parsed->names[i]);
    free(parsed->names);
    free(parsed->origins);
    free(parsed->record);
}
