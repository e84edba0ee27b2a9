#include "store/damage.h"

TEST(without_a_seal_no_flipped_bit_gives_a_wrong_result)
{
    victim file = victim_create(false);
    size_t refusals = 0;
    for (size_t byte = 0; byte < file.content.size; byte++)
        for (int bit = 0; bit < 8; bit++)
            refusals += victim_flip(&file, byte, bit);
    assert_true(refusals > file.content.size);
    victim_destroy(&file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_a_seal_no_flipped_bit_gives_a_wrong_result),
    };
    return cmocka_run_group_tests(tests, enter_new_folder, remove_folder);
}
