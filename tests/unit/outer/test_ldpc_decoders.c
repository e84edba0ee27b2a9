#include "unit.h"

#include "outer/textbook.h"

enum { DECODERS = STBC_OUTER_ALGORITHMS * STBC_OUTER_SCHEDULES };

static stbc_outer_spec with_decoder(stbc_outer_spec spec, int decoder)
{
    spec.algorithm = decoder / STBC_OUTER_SCHEDULES;
    spec.schedule = decoder % STBC_OUTER_SCHEDULES;
    return spec;
}

/* Decodes the link's last batch again, `count` blocks at a time and from the end. */
static void assert_same_results(const bpsk *link, stbc_outer *outer, int count)
{
    uint8_t *decided = must_have(calloc(count, link->k));
    stbc_outer_result results[STBC_OUTER_MAX_BATCH];
    for (int first = link->batch - count; first >= 0; first -= count) {
        stbc_outer_decode(outer, count, link->llrs + first * link->n, decided, results, NULL);
        assert_memory_equal(decided, link->decided + first * link->k, count * link->k);
        for (int b = 0; b < count; b++) {
            assert_int_equal(results[b].iterations, link->results[first + b].iterations);
            assert_int_equal(results[b].satisfied, link->results[first + b].satisfied);
        }
    }
    free(decided);
}

TEST(a_result_depends_on_neither_batch_nor_path)
{
    for (int decoder = 0; decoder < DECODERS; decoder++) {
        const stbc_outer_spec spec = with_decoder(default_spec(STBC_OUTER_NR, 100, 203), decoder);
        bpsk link = bpsk_open(spec, 30);
        bpsk_send(&link, 3);
        assert_in_range(link.counts.errors, 10, link.batch - 10);
        for (stbc_simd simd = STBC_SIMD_PORTABLE; simd <= stbc_simd_best(); simd++) {
            stbc_outer *outer = must_create(spec, simd);
            assert_int_equal(stbc_outer_batch(outer), link.batch);
            assert_same_results(&link, outer, 1);
            assert_same_results(&link, outer, 37);
            stbc_outer_destroy(outer);
        }
        bpsk_close(&link);
    }
}

/* On whole steps, min-sum does no rounding. Sum-product's changes only a few outcomes. */
TEST(each_decoder_follows_its_textbook_form)
{
    for (int decoder = 0; decoder < DECODERS; decoder++) {
        const stbc_outer_spec spec = with_decoder(default_spec(STBC_OUTER_NR, 104, 240), decoder);
        stbc_graph graph = graph_of(spec);
        bpsk link = bpsk_open(spec, 0);
        bpsk_send(&link, 1.5);
        for (int i = 0; i < link.batch * link.n; i++)
            link.llrs[i] = roundf(32 * link.llrs[i]) / 32;
        stbc_outer_decode(link.outer, link.batch, link.llrs, link.decided, link.results, NULL);
        int differences = 0;
        for (int b = 0; b < link.batch; b++) {
            uint8_t decided[104];
            const stbc_outer_result result =
                textbook_decode(spec, &graph, link.llrs + b * link.n, decided);
            differences += result.iterations != link.results[b].iterations ||
                           result.satisfied != link.results[b].satisfied;
            if (spec.algorithm == STBC_MIN_SUM)
                assert_memory_equal(decided, link.decided + b * link.k, link.k);
        }
        assert_in_range(differences, 0, spec.algorithm == STBC_MIN_SUM ? 0 : link.batch / 8);
        bpsk_close(&link);
        stbc_graph_release(&graph);
    }
}

/* Graph 1 has the heaviest columns. Some bits are wrong beyond all doubt. */
TEST(huge_llrs_do_not_overflow)
{
    for (int decoder = 0; decoder < DECODERS; decoder++) {
        bpsk link = bpsk_open(with_decoder(default_spec(STBC_OUTER_NR, 3850, 11594), decoder), 0);
        bpsk_send(&link, 40);
        assert_int_equal(link.counts.errors, 0);
        for (int i = 0; i < link.n; i++)
            link.llrs[i] = link.sent[i] != (i % 97 == 0) ? -INFINITY : 1e30F;
        stbc_outer_decode(link.outer, 1, link.llrs, link.decided, link.results, NULL);
        assert_false(bpsk_failed(&link, 0));
        assert_true(link.results[0].satisfied);
        bpsk_close(&link);
    }
}

TEST(a_faint_block_does_not_pass_for_a_codeword)
{
    bpsk link = bpsk_open(default_spec(STBC_OUTER_WIFI, 324, 648), 0);
    bpsk_send(&link, -80);
    for (int b = 0; b < link.batch; b++) {
        assert_false(link.results[b].satisfied);
        assert_int_equal(link.results[b].iterations, 20);
    }
    bpsk_close(&link);
}

TEST(a_cancel_stops_the_work)
{
    bpsk link = bpsk_open(default_spec(STBC_OUTER_WIFI, 324, 648), 0);
    stbc_cancel cancel = true;
    stbc_outer_decode(link.outer, link.batch, link.llrs, link.decided, link.results, &cancel);
    assert_int_equal(link.results[0].iterations, 0);
    bpsk_send(&link, 5);
    assert_int_equal(link.counts.errors, 0);
    bpsk_close(&link);
}

/* Sionna 1.2.2 fails on 411 of 1728 blocks. test_ldpc_curves.c has the other points. */
TEST(sum_product_agrees_with_sionna)
{
    const stbc_outer_spec spec = with_flooding_sum_product(default_spec(STBC_OUTER_NR, 512, 1024));
    const bpsk_counts reference = {.blocks = 1728, .errors = 411};
    assert_near(excess(bpsk_count(spec, 0, 1.25, 1728, UINT64_MAX), reference), 0, 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_result_depends_on_neither_batch_nor_path),
        cmocka_unit_test(each_decoder_follows_its_textbook_form),
        cmocka_unit_test(huge_llrs_do_not_overflow),
        cmocka_unit_test(a_faint_block_does_not_pass_for_a_codeword),
        cmocka_unit_test(a_cancel_stops_the_work),
        cmocka_unit_test(sum_product_agrees_with_sionna),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
