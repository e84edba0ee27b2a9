#include "campaign/labels.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/append.h"
#include "base/error.h"
#include "link/settings.h"

/* What a label can say of a curve: these three, which are in every label that the user left to us,
 * and then the rows of the table of settings. */
enum { CODE, PARAMETERS, MODULATION, SETTINGS, FACET_SIZE = STBC_SETTING_TEXT_SIZE };

static bool is_facet(int facet)
{
    return facet < SETTINGS || stbc_settings[facet - SETTINGS].name;
}

/* The result may be empty, and may point into `text`. */
static const char *describe(const stbc_link *link, int facet, char text[FACET_SIZE])
{
    const char *const names[SETTINGS] = {link->code->name, link->code->parameters,
                                         link->constellation->name};
    if (facet < SETTINGS)
        return names[facet];
    stbc_setting_describe(&stbc_settings[facet - SETTINGS], link, false, text);
    return text;
}

void label_describe(const stbc_link *link, char text[LABEL_DESCRIPTION_SIZE])
{
    text[0] = '\0';
    for (int facet = 0; is_facet(facet); facet++) {
        char scratch[FACET_SIZE];
        const char *words = describe(link, facet, scratch);
        stbc_append(text, LABEL_DESCRIPTION_SIZE, "%s%s", *text && *words ? " " : "", words);
    }
}

static stbc_status extend(campaign_curve *curve, int facet, stbc_error *error)
{
    char text[FACET_SIZE];
    const char *words = describe(&curve->link, facet, text);
    if (!*words)
        return STBC_OK;
    const size_t used = curve->label ? strlen(curve->label) : 0, room = strlen(words) + 2;
    char *label = realloc(curve->label, used + room);
    if (!label)
        return stbc_out_of_memory(error);
    snprintf(label + used, room, "%s%s", used ? " " : "", words);
    curve->label = label;
    return STBC_OK;
}

static bool differ(campaign_curve *const *curves, size_t count, int facet)
{
    char first_text[FACET_SIZE], text[FACET_SIZE];
    const char *first = describe(&curves[0]->link, facet, first_text);
    for (size_t i = 1; i < count; i++)
        if (strcmp(first, describe(&curves[i]->link, facet, text)) != 0)
            return true;
    return false;
}

static stbc_status tell_apart(campaign_curve *const *curves, size_t count, int first_facet,
                              stbc_error *error)
{
    stbc_status status = STBC_OK;
    for (int facet = first_facet; count > 1 && is_facet(facet); facet++)
        if (differ(curves, count, facet))
            for (size_t i = 0; status == STBC_OK && i < count; i++)
                status = extend(curves[i], facet, error);
    return status;
}

/* By label, then in the campaign's order. */
static int compare(const void *first, const void *second)
{
    const campaign_curve *a = *(campaign_curve *const *)first,
                         *b = *(campaign_curve *const *)second;
    const int order = strcmp(a->label, b->label);
    return order ? order : (a > b) - (a < b);
}

static stbc_status make_labels(campaign *plan, campaign_curve **unlabelled, stbc_error *error)
{
    size_t count = 0;
    for (size_t c = 0; c < plan->curve_count; c++)
        if (!plan->curves[c].own_label)
            unlabelled[count++] = &plan->curves[c];
    stbc_status status = STBC_OK;
    for (size_t i = 0; i < count; i++)
        for (int facet = CODE; status == STBC_OK && facet <= MODULATION; facet++)
            status = extend(unlabelled[i], facet, error);
    return status == STBC_OK ? tell_apart(unlabelled, count, SETTINGS, error) : status;
}

static stbc_status separate_equal_labels(campaign_curve **sorted, size_t count, stbc_error *error)
{
    stbc_status status = STBC_OK;
    for (size_t first = 0, end = 0; status == STBC_OK && first < count; first = end) {
        while (end < count && strcmp(sorted[first]->label, sorted[end]->label) == 0)
            end++;
        status = tell_apart(sorted + first, end - first, CODE, error);
    }
    return status;
}

static void sort_by_label(campaign *plan, campaign_curve **sorted)
{
    for (size_t c = 0; c < plan->curve_count; c++)
        sorted[c] = &plan->curves[c];
    qsort(sorted, plan->curve_count, sizeof(campaign_curve *), compare);
}

stbc_status label_curves(campaign *plan, size_t *culprit, stbc_error *error)
{
    campaign_curve **sorted = calloc(plan->curve_count, sizeof(campaign_curve *));
    stbc_status status = sorted ? make_labels(plan, sorted, error) : stbc_out_of_memory(error);
    if (status == STBC_OK) {
        sort_by_label(plan, sorted);
        status = separate_equal_labels(sorted, plan->curve_count, error);
        sort_by_label(plan, sorted);
    }
    for (size_t i = 1; status == STBC_OK && i < plan->curve_count; i++)
        if (strcmp(sorted[i - 1]->label, sorted[i]->label) == 0) {
            *culprit = (size_t)(sorted[i] - plan->curves);
            status = stbc_fail(error, STBC_ERROR_INPUT,
                               "the curve \"%.200s\" is listed twice; remove one, or give them "
                               "different labels or names",
                               sorted[i]->label);
        }
    free(sorted);
    return status;
}
