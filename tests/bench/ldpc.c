/* The figures of docs/ldpc.md. `ldpc` compares the default decoder with flooding sum-product at a
 * block error rate of 1e-2. `ldpc EBN0_DB BLOCKS` looks for a floor of NR (512, 1024). */
#include <inttypes.h>

#include "outer/textbook.h"

typedef struct {
    double ebn0_db;
    bpsk_counts counts; /* at the first step beyond it */
} crossing;

/* Walks up in steps of 0.1 dB, and interpolates the logarithm of the rate. */
static crossing find_crossing(stbc_outer_spec spec, float fading_clip, double ebn0_db)
{
    const double step = 0.1, target = 1e-2;
    const uint64_t errors = spec.n < 4000 ? 200 : 20;
    for (double before = 1;; ebn0_db += step) {
        const bpsk_counts counts = bpsk_count(spec, fading_clip, ebn0_db, 100 * errors, errors);
        const double rate = fmax(error_rate(counts), 0.5 / (double)counts.blocks);
        if (rate < target)
            return (crossing){ebn0_db - step * log(target / rate) / log(before / rate), counts};
        before = rate;
    }
}

static void compare(void)
{
    static const struct {
        stbc_outer_family family;
        int k, n;
        float fading_clip;
        double from_db;
    } cases[] = {
        {STBC_OUTER_NR, 512, 1024, 0, 1},          {STBC_OUTER_NR, 512, 1024, 8, 3},
        {STBC_OUTER_NR, 512, 1024, 30, 3},         {STBC_OUTER_NR, 200, 1000, 0, 0.5},
        {STBC_OUTER_NR, 200, 1000, 8, 1.5},        {STBC_OUTER_NR, 2816, 8448, 0, 0},
        {STBC_OUTER_NR, 1056, 1188, 0, 4},         {STBC_OUTER_NR, 1056, 1188, 8, 11},
        {STBC_OUTER_WIFI, 324, 648, 0, 1.5},       {STBC_OUTER_WIFI, 1620, 1944, 0, 3},
        {STBC_OUTER_DVB_S2, 3240, 16200, 0, 0.5},  {STBC_OUTER_DVB_T2, 7200, 16200, 0, 1},
        {STBC_OUTER_DVB_T2, 7200, 16200, 20, 2.5}, {STBC_OUTER_DVB_S2, 14400, 16200, 0, 3.5},
        {STBC_OUTER_DVB_S2, 32400, 64800, 0, 1},
    };
    puts("code        k      n  fading, clip  Eb/N0  iterations  us/block   Mb/s  sum-product   "
         "loss");
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        const stbc_outer_spec spec = default_spec(cases[i].family, cases[i].k, cases[i].n);
        const float clip = cases[i].fading_clip;
        const crossing own = find_crossing(spec, clip, cases[i].from_db);
        const crossing peer =
            find_crossing(with_flooding_sum_product(spec), clip, cases[i].from_db);
        const double blocks = (double)own.counts.blocks, us = 1e6 * own.counts.seconds / blocks;
        printf("%-6s %6d %6d %13.0f %6.2f %11.1f %9.1f %6.1f %12.2f %+6.2f\n",
               stbc_outer_family_names[spec.family], spec.k, spec.n, clip, own.ebn0_db,
               (double)own.counts.iterations / blocks, us, spec.k / us, peer.ebn0_db,
               own.ebn0_db - peer.ebn0_db);
        fflush(stdout);
    }
}

static void look_for_floor(double ebn0_db, double blocks)
{
    const stbc_outer_spec spec = default_spec(STBC_OUTER_NR, 512, 1024);
    stbc_graph graph = graph_of(spec);
    bpsk link = bpsk_open(spec, 0);
    uint64_t min_sum = 0, sum_product = 0;
    while ((double)link.counts.blocks < blocks) {
        bpsk_send(&link, ebn0_db);
        min_sum += shared_failures(&link, spec, &graph);
        sum_product += shared_failures(&link, with_flooding_sum_product(spec), &graph);
    }
    printf("%.2f dB: %" PRIu64 " of %" PRIu64 " blocks fail (%.2g). In double precision, min-sum "
           "fails on %" PRIu64 " of those, and flooding sum-product on %" PRIu64 ".\n",
           ebn0_db, link.counts.errors, link.counts.blocks, error_rate(link.counts), min_sum,
           sum_product);
    bpsk_close(&link);
    stbc_graph_release(&graph);
}

int main(int argc, char **argv)
{
    if (argc == 3)
        look_for_floor(strtod(argv[1], NULL), strtod(argv[2], NULL));
    else
        compare();
    return 0;
}
