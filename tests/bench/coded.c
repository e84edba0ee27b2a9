/* The speed of whole coded links, with NR's (512, 1024) code and the default decoder, near a block
 * error rate of 1e-2. Their codewords per CPU second are set against the same link without the
 * outer code, and against IT++'s uncoded loop on liu with QPSK at 12 dB. */
#include <stdio.h>

#include "link/settings.h"
#include "race.h"

enum { INFORMATION_BITS = 512, SENT_BITS = 1024 };
enum { CODED, UNCODED, PEER, CONTENDERS };

typedef struct {
    const char *code; /* NULL for one antenna on AWGN */
    const char *modulation;
    double snr_db, llr_clip; /* 0 for the default */
} scenario;

static stbc_status make_link(stbc_link *link, const scenario *s, stbc_error *error)
{
    if (s->code)
        return race_link(link, s->code, s->modulation, error);
    *link = stbc_link_defaults();
    link->rx_antennas = 1;
    link->channel.model = STBC_AWGN;
    const stbc_status status =
        stbc_code_create(&link->code, "none", 1, 1, 1, (stbc_complex[]){1, I}, error);
    return status == STBC_OK
               ? stbc_constellation_create_builtin(&link->constellation, s->modulation, error)
               : status;
}

static void print_row(const scenario *s, const stbc_link *link, const contender *c)
{
    const double codewords = (double)SENT_BITS / (link->code->symbols * link->constellation->bits);
    printf("%-5s %-6s %4.1f %4g %7.4f %7.3g %10.3g", link->code->name, s->modulation, s->snr_db,
           link->llr_clip, race_fer(&c[CODED]), race_rate(&c[CODED]) * INFORMATION_BITS / 1e6,
           race_rate(&c[CODED]) * codewords);
    for (int other = UNCODED; other <= PEER; other++) {
        const quartiles ratio = race_ratio(&c[CODED], &c[other]);
        printf(" %8.3g (%.3g to %.3g)", codewords * ratio.median, codewords * ratio.lower,
               codewords * ratio.upper);
    }
    putchar('\n');
    fflush(stdout);
}

static stbc_status measure(const scenario *s, const contender *peer, stbc_error *error)
{
    stbc_link link = {0};
    contender c[CONTENDERS] = {[PEER] = *peer};
    stbc_status status = make_link(&link, s, error);
    if (status == STBC_OK)
        status = race_enter(&c[UNCODED], &link, s->snr_db, stbc_simd_best(), error);
    if (status == STBC_OK) {
        link.outer.family = STBC_OUTER_NR;
        link.outer.k = INFORMATION_BITS;
        link.outer.n = SENT_BITS;
        link.llr_clip = s->llr_clip > 0 ? s->llr_clip : stbc_link_usual_clip(&link);
        status = race_enter(&c[CODED], &link, s->snr_db, stbc_simd_best(), error);
    }
    if (status == STBC_OK)
        status = race_run(c, CONTENDERS, error);
    if (status == STBC_OK)
        print_row(s, &link, c);
    stbc_simulator_destroy(c[CODED].simulator);
    stbc_simulator_destroy(c[UNCODED].simulator);
    stbc_link_release(&link);
    return status;
}

int main(void)
{
    static const scenario scenarios[] = {{NULL, "qpsk", 1.8, 0},
                                         {"liu", "qpsk", 4.3, 0},
                                         {"liu", "16qam", 11.5, 0},
                                         {"liu", "16qam", 11.5, 20}};
    stbc_error error;
    stbc_link link = {0};
    contender peer;
    stbc_status status = race_link(&link, "liu", "qpsk", &error);
    if (status == STBC_OK)
        status = race_enter_peer(&peer, &link, 12, &error);
    printf("Per CPU second on %s. Ratios are medians, with quartiles.\n",
           stbc_simd_names[stbc_simd_best()]);
    puts("code           dB clip    BLER      Mb  codewords   of uncoded, and of IT++");
    for (size_t i = 0; status == STBC_OK && i < STBC_COUNT(scenarios); i++)
        status = measure(&scenarios[i], &peer, &error);
    stbc_link_release(&link);
    if (status != STBC_OK)
        fprintf(stderr, "coded: %s\n", error.message);
    return status != STBC_OK;
}
