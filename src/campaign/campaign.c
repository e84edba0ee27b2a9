#include "campaign/campaign.h"

#include <stdlib.h>
#include <string.h>

#include "campaign/curve.h"
#include "campaign/document.h"
#include "campaign/labels.h"
#include "campaign/notes.h"
#include "notation/text.h"

typedef struct {
    campaign *plan;
    size_t curve_room;
    size_t point_count;
    const setting *top[CAMPAIGN_KEYS];
    size_t top_variants[CURVE_KEYS];
    const setting *sources[CAMPAIGN_MAX_CURVES]; /* to blame for each curve */
    uint64_t fingerprints[CAMPAIGN_MAX_CURVES];
} builder;

/* The setting among `members` that says what `key` would, in another way, or NULL. */
static const setting *rival(const setting *const members[CURVE_KEYS], int key)
{
    if (key == KEY_SNR_DB || key == KEY_EBN0_DB)
        return members[key == KEY_SNR_DB ? KEY_EBN0_DB : KEY_SNR_DB];
    return key == KEY_MIN_BER && members[KEY_STOP] ? setting_member(members[KEY_STOP], "min_ber")
                                                   : NULL;
}

static stbc_status check_rivals(const setting *const members[CURVE_KEYS], stbc_error *error)
{
    if (members[KEY_SNR_DB] && members[KEY_EBN0_DB])
        return setting_fail(members[KEY_EBN0_DB], error, "give snr_db or ebn0_db, not both");
    if (members[KEY_MIN_BER] && rival(members, KEY_MIN_BER))
        return setting_fail(members[KEY_MIN_BER], error, "min_ber is set here and again in stop");
    return STBC_OK;
}

/* Counts the curves before any is made, so that too many are refused at once. *source is the
 * setting to blame if two of them turn out the same. */
static stbc_status count_curves(const builder *build, const setting *const settings[CURVE_KEYS],
                                const setting **source, stbc_error *error)
{
    size_t count = 1;
    for (int key = 0; key < CURVE_KEYS; key++) {
        size_t variants = settings[key] ? build->top_variants[key] : 1;
        if (settings[key] && settings[key] != build->top[key]) {
            const stbc_status status = campaign_check_key(key, settings[key], &variants, error);
            if (status != STBC_OK)
                return status;
        }
        if (variants > 1)
            *source = settings[key];
        count *= variants;
        if (build->plan->curve_count + count > CAMPAIGN_MAX_CURVES)
            return setting_fail(*source, error, "the campaign has more than the limit of %d curves",
                                CAMPAIGN_MAX_CURVES);
    }
    return STBC_OK;
}

/* A new curve of all zeros, or NULL if memory runs out. */
static campaign_curve *append_curve(builder *build, const setting *source)
{
    campaign *plan = build->plan;
    if (plan->curve_count == build->curve_room) {
        build->curve_room = 2 * build->curve_room + 8;
        campaign_curve *grown = realloc(plan->curves, build->curve_room * sizeof *grown);
        if (!grown)
            return NULL;
        plan->curves = grown;
    }
    build->sources[plan->curve_count] = source;
    plan->curves[plan->curve_count] = (campaign_curve){0};
    return &plan->curves[plan->curve_count++];
}

static stbc_status add_curves(builder *build, const setting *group,
                              const setting *const settings[CURVE_KEYS], stbc_error *error)
{
    const setting *source = group;
    stbc_status status = count_curves(build, settings, &source, error);
    if (status != STBC_OK)
        return status;
    sweep lists = {0};
    do {
        campaign_curve *curve = append_curve(build, source);
        status = curve ? campaign_curve_read(curve, &lists, group, settings, error)
                       : stbc_out_of_memory(error);
        if (status != STBC_OK)
            return status;
        campaign_note_curve(&build->plan->notes, curve, settings);
        build->point_count += curve->listed_count;
        if (build->point_count > CAMPAIGN_MAX_POINTS)
            return setting_fail(settings[settings[KEY_SNR_DB] ? KEY_SNR_DB : KEY_EBN0_DB], error,
                                "the campaign has more than the limit of %d points",
                                CAMPAIGN_MAX_POINTS);
    } while (sweep_advance(&lists));
    return STBC_OK;
}

/* Each of `settings` must serve one of the curves from `first` on. */
static stbc_status check_used(const campaign *plan, size_t first,
                              const setting *const settings[CURVE_KEYS], stbc_error *error)
{
    const stbc_link *link = &plan->curves[first].link;
    for (int key = 0; key < CURVE_KEYS; key++) {
        bool used = !settings[key];
        for (size_t c = first; !used && c < plan->curve_count; c++)
            used = !campaign_unused_setting(key, &plan->curves[c].link);
        if (!used)
            return setting_blame(
                settings[key],
                stbc_setting_check_needs(campaign_unused_setting(key, link), link, error), error);
    }
    return STBC_OK;
}

static stbc_status add_entry(builder *build, const setting *entry, stbc_error *error)
{
    const setting *own[CAMPAIGN_KEYS];
    stbc_status status = campaign_members(entry, own, error);
    for (int key = CURVE_KEYS; status == STBC_OK && key < CAMPAIGN_KEYS; key++)
        if (own[key])
            return setting_fail(own[key], error, "%s belongs at the top level, not in a curve",
                                setting_key(own[key]));
    if (status == STBC_OK)
        status = check_rivals(own, error);
    if (status != STBC_OK)
        return status;
    const setting *settings[CURVE_KEYS];
    for (int key = 0; key < CURVE_KEYS; key++)
        settings[key] = own[key] || rival(own, key) ? own[key] : build->top[key];
    const size_t first = build->plan->curve_count;
    status = add_curves(build, entry, settings, error);
    return status == STBC_OK ? check_used(build->plan, first, own, error) : status;
}

static stbc_status add_entries(builder *build, const setting *curves, stbc_error *error)
{
    sweep entries = {0};
    stbc_status status;
    do {
        const setting *entry;
        status = sweep_element(&entries, curves, &entry, error);
        if (status == STBC_OK)
            status = add_entry(build, entry, error);
    } while (status == STBC_OK && sweep_advance(&entries));
    return status;
}

/* The campaign file's name with .h5, in the current folder. */
static char *default_output(const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    const size_t length = dot && dot > name ? (size_t)(dot - name) : strlen(name);
    char *output = malloc(length + sizeof ".h5");
    if (output)
        stpcpy(stpncpy(output, name, length), ".h5");
    return output;
}

static stbc_status read_output(campaign *plan, const setting *value, const char *path,
                               stbc_error *error)
{
    const char *typed = NULL;
    const stbc_status status = value ? setting_text(value, &typed, error) : STBC_OK;
    if (status != STBC_OK)
        return status;
    plan->output = typed ? stbc_text_path("", typed) : default_output(path);
    return plan->output ? STBC_OK : stbc_out_of_memory(error);
}

static void count_twins(builder *build)
{
    for (size_t c = 0; c < build->plan->curve_count; c++) {
        campaign_curve *curve = &build->plan->curves[c];
        build->fingerprints[c] = stbc_link_fingerprint(&curve->link);
        for (size_t earlier = 0; earlier < c; earlier++)
            curve->twin += build->fingerprints[earlier] == build->fingerprints[c];
    }
}

static stbc_status build_plan(builder *build, const setting *root, const char *path,
                              stbc_error *error)
{
    campaign *plan = build->plan;
    const setting **top = build->top;
    plan->seed = 1;
    stbc_status status = campaign_members(root, top, error);
    if (status == STBC_OK)
        status = check_rivals(top, error);
    if (status == STBC_OK && top[KEY_SEED])
        status = setting_integer(top[KEY_SEED], 0, UINT64_MAX, &plan->seed, error);
    if (status == STBC_OK)
        status = read_output(plan, top[KEY_OUTPUT], path, error);
    for (int key = 0; status == STBC_OK && key < CURVE_KEYS; key++) /* even if no curve uses it */
        if (top[key])
            status = campaign_check_key(key, top[key], &build->top_variants[key], error);
    if (status == STBC_OK)
        status = top[KEY_CURVES] ? add_entries(build, top[KEY_CURVES], error)
                                 : add_curves(build, root, top, error);
    if (status == STBC_OK)
        status = check_used(plan, 0, top, error);
    if (status != STBC_OK)
        return status;
    count_twins(build);
    size_t culprit = 0;
    status = label_curves(plan, &culprit, error);
    return setting_blame(build->sources[culprit], status, error);
}

stbc_status campaign_load(campaign **loaded, const char *path, const char *const *overrides,
                          size_t override_count, stbc_error *error)
{
    document parsed;
    stbc_status status = document_read(&parsed, path, overrides, override_count, error);
    builder *build = calloc(1, sizeof *build);
    campaign *plan = calloc(1, sizeof *plan);
    if (!build || !plan)
        status = stbc_out_of_memory(error);
    if (status == STBC_OK) {
        plan->text = parsed.record;
        parsed.record = NULL;
        build->plan = plan;
        status = build_plan(build, parsed.root, path, error);
    }
    *loaded = status == STBC_OK ? plan : NULL;
    if (!*loaded)
        campaign_destroy(plan);
    if (!*loaded && error)
        stbc_text_scrub(error->message);
    free(build);
    document_release(&parsed);
    return status;
}

void campaign_destroy(campaign *plan)
{
    if (!plan)
        return;
    for (size_t c = 0; c < plan->curve_count; c++)
        campaign_curve_release(&plan->curves[c]);
    free(plan->curves);
    free(plan->output);
    free(plan->text);
    free(plan);
}
