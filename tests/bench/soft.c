/* The time of soft detection alone, beside that of hard decisions on the same frames.
 * Usage: soft [CODE MODULATION RX_ANTENNAS SNR_DB [DECODER]] */
#include <stdio.h>

#include "base/clock.h"
#include "decode/batch_decoder.h"
#include "decode/soft_rig.h"

enum { BATCHES = 32 };
static soft_batch batches[BATCHES];

/* Per codeword, with each batch at its fastest. One of the two detectors is NULL. */
static double microseconds(stbc_soft_detector *soft, stbc_batch_decoder *hard, double *frames)
{
    const double end = stbc_wall_seconds() + 0.4;
    double least[BATCHES] = {0}, sum = 0;
    for (*frames = 0; *frames == 0 || stbc_wall_seconds() < end; *frames += BATCHES * STBC_BATCH)
        for (int i = 0; i < BATCHES; i++) {
            soft_batch *b = &batches[i];
            const double start = stbc_wall_seconds();
            if (soft)
                stbc_soft_detect(soft, b->channel, b->received, b->noise_variance, STBC_ALL_LANES,
                                 b->llrs, NULL);
            else
                stbc_batch_decode(hard, b->channel, b->received, STBC_ALL_LANES, NULL);
            const double seconds = stbc_wall_seconds() - start;
            least[i] = *frames == 0 ? seconds : fmin(least[i], seconds);
        }
    for (int i = 0; i < BATCHES; i++)
        sum += least[i];
    return 1e6 * sum / (BATCHES * STBC_BATCH);
}

static void print_row(const char *code, const char *modulation, int rx_antennas, double snr_db,
                      stbc_decoder_kind kind)
{
    static const double clips[] = {5, 8, 10, 20};
    const stbc_link link = builtin_link(code, modulation, rx_antennas);
    rng random = {.seed = 1};
    for (int i = 0; i < BATCHES; i++)
        draw_batch(&batches[i], link, snr_db, 0, &random);
    stbc_batch_decoder hard;
    stbc_error error;
    assert_ok(stbc_batch_decoder_init(&hard, kind, STBC_DEFAULT_LIST_SIZE, link.code,
                                      link.constellation, rx_antennas, stbc_simd_best(), &error));
    stbc_batch_decoder_set_noise_variance(&hard, batches[0].noise_variance);
    double frames, redone = 0;
    printf("%-14s %-7s %2d %5.1f %-7s %8.4f", code, modulation, rx_antennas, snr_db,
           stbc_decoder_names[kind], microseconds(NULL, &hard, &frames));
    for (size_t i = 0; i < STBC_COUNT(clips); i++) {
        stbc_soft_detector *soft = soft_detector(
            link, (stbc_soft_options){kind, STBC_DEFAULT_LIST_SIZE, clips[i]}, stbc_simd_best());
        printf(" %8.4f", microseconds(soft, NULL, &frames));
        redone = (double)stbc_soft_scalar_frames(soft) / frames;
        stbc_soft_destroy(soft);
    }
    printf(" %8.2f%%\n", 100 * redone);
    stbc_batch_decoder_release(&hard);
    free_link(link);
}

int main(int argc, char **argv)
{
    printf("Microseconds a codeword on %s\n%-22s rx   SNR %-7s %8s %8s %8s %8s %8s %9s\n",
           stbc_simd_names[stbc_simd_best()], "", "", "hard", "clip 5", "8", "10", "20",
           "in double");
    if (argc > 4) {
        stbc_decoder_kind kind = STBC_DECODER_FAST;
        while (argc > 5 && (int)kind < STBC_DECODER_KINDS &&
               strcmp(argv[5], stbc_decoder_names[kind]) != 0)
            kind++;
        print_row(argv[1], argv[2], (int)strtol(argv[3], NULL, 10), strtod(argv[4], NULL), kind);
        return 0;
    }
    print_row("alamouti", "qpsk", 2, 0, STBC_DECODER_FAST);
    print_row("alamouti", "256qam", 2, 14, STBC_DECODER_FAST);
    print_row("golden", "16qam", 2, 10, STBC_DECODER_FAST);
    print_row("golden", "64qam", 2, 15, STBC_DECODER_FAST);
    print_row("liu", "qpsk", 2, 4.5, STBC_DECODER_FAST);
    print_row("3d-mimo", "qpsk", 2, 4.5, STBC_DECODER_FAST);
    print_row("liu", "16qam", 2, 10, STBC_DECODER_FAST);
    print_row("liu", "16qam", 2, 10, STBC_DECODER_MMSE);
    print_row("liu", "16qam", 2, 10, STBC_DECODER_ZF);
    return 0;
}
