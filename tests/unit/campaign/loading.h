/* Campaigns from strings, for tests that run in a folder of their own. */
#ifndef TESTS_CAMPAIGN_LOADING_H
#define TESTS_CAMPAIGN_LOADING_H

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "campaign/campaign.h"
#include "unit.h"

/* Three lines, so what follows is on line 4. */
#define BASICS "code = \"liu\";\nmodulation = \"qpsk\";\nsnr_db = 10;\n"

static char folder[] = "/tmp/stbcsim-test-XXXXXX";

static inline int enter_folder(__attribute__((unused)) void **state)
{
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static inline int leave_folder(__attribute__((unused)) void **state)
{
    return unlink("a.cfg") || rmdir(folder);
}

/* Loads the text as a.cfg, with one override unless that is NULL. */
static inline stbc_status try_loading(campaign **plan, const char *text, const char *override,
                                      stbc_error *error)
{
    FILE *file = fopen("a.cfg", "wb");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
    return campaign_load(plan, "a.cfg", &override, override != NULL, error);
}

static inline campaign *load(const char *text, const char *override)
{
    campaign *plan;
    stbc_error error;
    if (try_loading(&plan, text, override, &error) != STBC_OK) {
        fail_msg("%s, in %s", error.message, text);
        __builtin_unreachable();
    }
    return plan;
}

typedef struct {
    const char *text;
    int line; /* 0 if the override is to blame */
    const char *words, *override;
} refusal;

static inline void assert_refusals(const refusal *cases, size_t count)
{
    for (const refusal *one = cases; one < cases + count; one++) {
        campaign *plan;
        stbc_error error = {"it loads"};
        char place[128];
        if (one->line)
            snprintf(place, sizeof place, "a.cfg:%d: ", one->line);
        else
            snprintf(place, sizeof place, "--set %s: ", one->override);
        if (try_loading(&plan, one->text, one->override, &error) != STBC_ERROR_INPUT ||
            strncmp(error.message, place, strlen(place)) != 0 || !strstr(error.message, one->words))
            fail_msg("expected \"%s...%s\" but got \"%s\"", place, one->words, error.message);
        assert_null(plan);
    }
}

/* Equal in all that decides the counts. Destroys `actual`. */
static inline void assert_same_plan(campaign *actual, const campaign *expected)
{
    assert_int_equal(actual->seed, expected->seed);
    assert_int_equal(actual->curve_count, expected->curve_count);
    for (size_t c = 0; c < actual->curve_count; c++) {
        const campaign_curve *a = &actual->curves[c], *b = &expected->curves[c];
        assert_int_equal(campaign_curve_fingerprint(a), campaign_curve_fingerprint(b));
        assert_memory_equal(&a->stop, &b->stop, sizeof a->stop);
        assert_true(a->min_ber == b->min_ber);
        assert_int_equal(a->point_count, b->point_count);
        assert_memory_equal(a->snr_db, b->snr_db, a->point_count * sizeof *a->snr_db);
    }
    campaign_destroy(actual);
}

static inline void assert_equivalent(const char *text, const char *override, const char *clean)
{
    campaign *expected = load(clean, NULL);
    assert_same_plan(load(text, override), expected);
    campaign_destroy(expected);
}

#endif
