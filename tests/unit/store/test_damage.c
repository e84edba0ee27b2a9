#include "store/damage.h"

TEST(a_sealed_file_is_refused_whichever_byte_is_hit)
{
    victim file = victim_create(true);
    for (size_t byte = 0; byte < file.content.size; byte++)
        assert_true(victim_flip(&file, byte, (int)(byte % 8)));
    victim_destroy(&file);
}

/* HDF5 has no checksum for the heap of texts, nor for the index of a dataset's chunks. */
TEST(without_a_seal_the_parts_that_hdf5_trusts_give_no_wrong_result)
{
    victim file = victim_create(false);
    size_t refusals = 0;
    for (size_t start = 0; start + 4 < file.content.size; start++) {
        const unsigned char *signature = file.content.bytes + start;
        const size_t size =
            !memcmp(signature, "GCOL", 4) ? 360 : !memcmp(signature, "TREE", 4) * 80;
        for (size_t byte = start; byte < start + size; byte++)
            refusals += victim_flip(&file, byte, (int)(byte % 3));
    }
    assert_true(refusals > 200);
    victim_destroy(&file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sealed_file_is_refused_whichever_byte_is_hit),
        cmocka_unit_test(without_a_seal_the_parts_that_hdf5_trusts_give_no_wrong_result),
    };
    return cmocka_run_group_tests(tests, enter_new_folder, remove_folder);
}
