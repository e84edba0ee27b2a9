#include <math.h>
#include <stdlib.h>

#include "link/settings.h"
#include "unit.h"

static stbc_link usual_link(void)
{
    stbc_error error;
    stbc_link link = stbc_link_defaults();
    assert_ok(stbc_code_create_builtin(&link.code, "liu", NULL, 0, &error));
    assert_ok(stbc_constellation_create_builtin(&link.constellation, "qpsk", &error));
    return link;
}

static stbc_link with_need_met(stbc_link link, const stbc_setting *row)
{
    if (row->needs.name)
        stbc_setting_put(stbc_setting_named(row->needs.name), &link, 0,
                         __builtin_ctz(row->needs.choices));
    if (row->type == STBC_SETTING_PER_TAP)
        stbc_setting_taps(row, &link)->count = 1;
    return link;
}

TEST(each_setting_is_refused_by_name_outside_its_range)
{
    stbc_link link = usual_link();
    stbc_error error;
    assert_ok(stbc_link_check(&link, &error));
    STBC_EACH_SETTING (row) {
        const double wrong[] = {row->least - 1, row->most + 1, NAN};
        const bool has_range = row->type != STBC_SETTING_MATRIX && row->type != STBC_SETTING_PARITY;
        for (int i = 0; has_range && i < (row->type == STBC_SETTING_REAL ? 3 : 2); i++) {
            stbc_link changed = with_need_met(link, row);
            stbc_setting_put(row, &changed, 0, wrong[i]);
            assert_refused(stbc_link_check(&changed, &error), row->name);
        }
    }
    stbc_link_release(&link);
}

TEST(each_setting_changes_the_fingerprint)
{
    static const int32_t repetition[][2] = {{0, 0}, {0, 1}};
    stbc_link link = usual_link();
    stbc_error error;
    stbc_parity *parity;
    assert_ok(stbc_parity_create(&parity, 1, 2, 1, 2, repetition, &error));
    STBC_EACH_SETTING (row) {
        stbc_link changed = with_need_met(link, row);
        const uint64_t before = stbc_link_fingerprint(&changed);
        if (row->type == STBC_SETTING_MATRIX)
            *stbc_setting_matrix(row, &changed) = stbc_correlation_of(0.5, 2);
        else if (row->type == STBC_SETTING_PARITY)
            changed.outer.parity = parity;
        else
            stbc_setting_put(row, &changed, stbc_setting_size(row, &changed) - 1, row->most);
        assert_true(stbc_link_fingerprint(&changed) != before);
    }
    free(parity);
    stbc_link_release(&link);
}

TEST(the_defaults_have_the_fingerprint_that_results_files_hold)
{
    stbc_link link = usual_link();
    assert_true(stbc_link_fingerprint(&link) == UINT64_C(0x66d54d5443234642));
    stbc_link_release(&link);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_setting_is_refused_by_name_outside_its_range),
        cmocka_unit_test(each_setting_changes_the_fingerprint),
        cmocka_unit_test(the_defaults_have_the_fingerprint_that_results_files_hold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
