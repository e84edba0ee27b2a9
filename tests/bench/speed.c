/* Frames per CPU second of the whole loop, as ratios to IT++ and to the sphere decoder.
 *
 *     speed [CODE [MODULATION SNR_DB]]
 *
 * The ratio to IT++ is the median over the turns, with its quartiles. It fails if IT++ decides a
 * frame otherwise, or measures another error rate. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"
#include "estimate/monte_carlo.h"
#include "race.h"

enum { PAIRED_FRAMES = 2000 };
enum { FAST, FAST_AVX2, SPHERE, PEER, CONTENDERS };

typedef struct {
    const char *code, *modulation;
    double snr_db;
} scenario;

static stbc_status enter_all(contender *c, stbc_link link, double snr_db, stbc_error *error)
{
    const stbc_simd best = stbc_simd_best(), second = best < STBC_SIMD_AVX2 ? best : STBC_SIMD_AVX2;
    if (race_enter_peer(&c[PEER], &link, snr_db, error) ||
        race_enter(&c[FAST], &link, snr_db, best, error) ||
        race_enter(&c[FAST_AVX2], &link, snr_db, second, error))
        return STBC_ERROR_INPUT;
    link.decoder = STBC_DECODER_SPHERE;
    return race_enter(&c[SPHERE], &link, snr_db, best, error);
}

static stbc_status check_decisions(const contender *c, const stbc_link *link, stbc_error *error)
{
    stbc_monte_carlo *counter;
    stbc_status status = stbc_monte_carlo_create(&counter, link, stbc_simd_best(), error);
    for (uint64_t number = 0; status == STBC_OK && number < PAIRED_FRAMES; number++) {
        stbc_frame frame;
        stbc_complex symbols[STBC_MAX_SYMBOLS];
        stbc_monte_carlo_frame(counter, c[FAST].stream, number, &frame);
        peer_decode(&c[PEER].peer, frame.channel, frame.received, symbols);
        for (int k = 0; k < link->code->symbols; k++)
            if (stbc_constellation_nearest(link->constellation, symbols[k]) != frame.decided[k])
                status = stbc_fail(error, STBC_ERROR_SYSTEM, "IT++ decides frame %d otherwise",
                                   (int)number);
    }
    stbc_monte_carlo_destroy(counter);
    return status;
}

/* Four standard errors, and two frames for the skew of small counts. */
static stbc_status check_error_rates(const contender *c, stbc_error *error)
{
    const double ours = (double)c[FAST].tally.frames, theirs = (double)c[PEER].tally.frames;
    const double p = (race_fer(&c[FAST]) * ours + race_fer(&c[PEER]) * theirs) / (ours + theirs);
    if (fabs(race_fer(&c[FAST]) - race_fer(&c[PEER])) >
        4 * sqrt(p * (1 - p) * (1 / ours + 1 / theirs)) + 2 / theirs)
        return stbc_fail(error, STBC_ERROR_SYSTEM, "IT++ measures another frame error rate");
    return STBC_OK;
}

static void print_row(const scenario *s, const contender *c)
{
    const quartiles ratio = race_ratio(&c[FAST], &c[PEER]);
    const double rate = race_rate(&c[FAST]);
    printf("%-13s %-6s %3g %9.3f %7.1f %6g %7.1f %4.0f-%-4.0f %7.1f %5.2f %8.1f %9.2e %9.2e\n",
           s->code, s->modulation, s->snr_db, rate / 1e6, race_rate(&c[PEER]) / 1e3,
           c[PEER].peer.start_radius, ratio.median, ratio.lower, ratio.upper,
           rate / race_rate(&c[SPHERE]), race_rate(&c[FAST_AVX2]) / rate,
           (double)c[FAST].tally.nodes / (double)c[FAST].tally.frames, race_fer(&c[FAST]),
           race_fer(&c[PEER]));
    fflush(stdout);
}

static stbc_status measure(const scenario *s, stbc_error *error)
{
    stbc_link link = {0};
    contender c[CONTENDERS] = {0};
    stbc_status status = race_link(&link, s->code, s->modulation, error);
    if (status == STBC_OK)
        status = enter_all(c, link, s->snr_db, error);
    if (status == STBC_OK)
        status = race_run(c, CONTENDERS, error);
    if (status == STBC_OK) {
        print_row(s, c);
        status = check_decisions(c, &link, error);
    }
    if (status == STBC_OK)
        status = check_error_rates(c, error);
    for (int who = 0; who < CONTENDERS; who++)
        stbc_simulator_destroy(c[who].simulator);
    stbc_link_release(&link);
    return status;
}

static stbc_status measure_code(const char *code, stbc_error *error)
{
    const scenario points[] = {
        {code, "qpsk", 22}, {code, "16qam", 30}, {code, "qpsk", 12}, {code, "16qam", 20}};
    stbc_status status = STBC_OK;
    for (size_t i = 0; status == STBC_OK && i < STBC_COUNT(points); i++)
        status = measure(&points[i], error);
    return status;
}

static stbc_status measure_all(stbc_error *error)
{
    static const char *const codes[] = {"liu", "djabba", "srinath-rajan", "3d-mimo",
                                        "bhv", "ifs",    "golden"};
    static const scenario further[] = {{"liu", "64qam", 36}, {"liu", "64qam", 26},
                                       {"liu", "qpsk", 0},   {"liu", "16qam", 8},
                                       {"ifs", "16qam", 8},  {"golden", "qpsk", 0}};
    stbc_status status = STBC_OK;
    for (size_t i = 0; status == STBC_OK && i < STBC_COUNT(codes); i++)
        status = measure_code(codes[i], error);
    for (size_t i = 0; status == STBC_OK && i < STBC_COUNT(further); i++)
        status = measure(&further[i], error);
    return status;
}

int main(int argc, char **argv)
{
    printf("Vector path: %s. Mframes/s and kframes/s are per CPU second.\n",
           stbc_simd_names[stbc_simd_best()]);
    printf("%-13s %-6s %3s %9s %7s %6s %7s %9s %7s %5s %8s %9s %9s\n", "code", "", "dB",
           "Mframes/s", "IT++ k", "radius", "x IT++", "quartiles", "xsphere", "avx2", "nodes",
           "FER", "IT++ FER");
    stbc_error error;
    const stbc_status status =
        argc == 4   ? measure(&(scenario){argv[1], argv[2], strtod(argv[3], NULL)}, &error)
        : argc == 2 ? measure_code(argv[1], &error)
                    : measure_all(&error);
    if (status != STBC_OK)
        fprintf(stderr, "speed: %s\n", error.message);
    return status != STBC_OK;
}
