#include "differences/kin.h"
#include "fixtures.h"

typedef struct {
    const stbc_moves *moves;
    stbc_complex sums[8][2];
    int count;
} harvest;

static void take(void *context, const stbc_difference *sum)
{
    harvest *taken = context;
    assert_in_range(taken->count, 0, STBC_COUNT(taken->sums) - 1);
    stbc_difference_values(taken->moves, sum, taken->sums[taken->count++]);
}

static stbc_finding finding(const stbc_moves *moves, stbc_complex first, stbc_complex second)
{
    stbc_finding found = {.score = 1};
    for (int m = 0; m < moves->count; m++) {
        if (moves->list[m].value == first)
            found.difference.moves[0] = (uint16_t)m;
        if (moves->list[m].value == second)
            found.difference.moves[1] = (uint16_t)m;
    }
    return found;
}

/* With one symbol per antenna, the same channel hides two differences if they are parallel. */
TEST(only_kin_are_combined_and_only_within_the_constellation)
{
    stbc_error error;
    stbc_link link = builtin_link("vblast", "16qam", 2);
    stbc_moves moves;
    stbc_gauge gauge;
    assert_ok(stbc_moves_init(&moves, link.constellation, 2, &error));
    stbc_gauge_init(&gauge, link.code, &(stbc_projection){2, {{1, 0}, {0, 1}}}, stbc_simd_best());

    stbc_finding parents[] = {finding(&moves, 2, 2), finding(&moves, 2, -2), finding(&moves, 6, 6),
                              finding(&moves, 2, 0)};
    harvest taken = {.moves = &moves};
    const stbc_kin_search search = {&moves, &gauge, 1e-6, take, &taken, NULL};
    assert_ok(stbc_kin_combine(&search, &(stbc_shortlist){parents, .count = 4}, &error));
    assert_int_equal(taken.count, 1);
    assert_true(taken.sums[0][0] == 4 && taken.sums[0][1] == 4);
    stbc_moves_release(&moves);
    stbc_link_release(&link);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_kin_are_combined_and_only_within_the_constellation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
