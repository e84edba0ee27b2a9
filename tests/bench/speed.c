/* Frames per CPU second of the whole loop, as ratios to IT++ and to the sphere decoder.
 *
 *     speed [CODE [MODULATION SNR_DB]]
 *
 * The contenders take turns in short slices, so that a change in the machine's speed meets all of
 * them. The ratio to IT++ is the median over the turns, with its quartiles. It fails if IT++
 * decides a frame otherwise, or measures another error rate, and warns if it does not run on
 * OpenBLAS. */
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/error.h"
#include "estimate/monte_carlo.h"
#include "itpp_peer.h"

enum { TURNS = 21, PAIRED_FRAMES = 2000 };
enum { FAST, FAST_AVX2, SPHERE, PEER, CONTENDERS };

static const double slice_seconds = 0.06;

typedef struct {
    const char *code, *modulation;
    double snr_db;
} scenario;

typedef struct {
    stbc_monte_carlo *counter; /* NULL for the peer */
    uint64_t slice;            /* frames */
    stbc_tally tally;
} contender;

typedef struct {
    stbc_link link, sphere_link; /* the second shares what the first owns */
    stbc_stream stream;
    peer_link peer;
    contender contenders[CONTENDERS];
} race;

static double run_slice(race *r, contender *c)
{
    const double start = stbc_thread_cpu_seconds();
    if (c->counter) {
        stbc_monte_carlo_run(c->counter, (stbc_range){r->stream, c->tally.frames, c->slice}, NULL,
                             &c->tally);
    } else {
        c->tally.frame_errors += peer_run(&r->peer, (unsigned)c->tally.frames + 1, c->slice);
        c->tally.frames += c->slice;
    }
    const double seconds = stbc_thread_cpu_seconds() - start;
    c->tally.cpu_seconds += seconds;
    return seconds;
}

static void size_slice(race *r, contender *c)
{
    c->slice = 32;
    while (run_slice(r, c) < slice_seconds / 1.5)
        c->slice *= 2;
    c->tally = (stbc_tally){0};
}

/* Every setting decodes the same frames, and is judged by the better of two tries. */
static void choose_peer_radius(race *r)
{
    static const double settings[][2] = {{1, 1.2},   {1.2, 1.2}, {1.2, 1.5}, {1.4, 1.3},
                                         {1.6, 1.5}, {2, 1.5},   {1e3, 2}};
    contender *c = &r->contenders[PEER];
    double least = INFINITY;
    peer_link fastest = r->peer;
    for (size_t i = 0; i < 2 * STBC_COUNT(settings); i++) {
        r->peer.start_radius = settings[i % STBC_COUNT(settings)][0];
        r->peer.growth = settings[i % STBC_COUNT(settings)][1];
        const double seconds = run_slice(r, c);
        c->tally = (stbc_tally){0};
        if (seconds < least) {
            least = seconds;
            fastest = r->peer;
        }
    }
    r->peer = fastest;
}

static stbc_status set_up(race *r, const scenario *s, stbc_error *error)
{
    stbc_link typed = {.rx_antennas = 2};
    const bool failed =
        stbc_code_create_builtin(&typed.code, s->code, NULL, 0, error) ||
        stbc_constellation_create_builtin(&typed.constellation, s->modulation, error) ||
        stbc_link_normalise(&r->link, &typed, error);
    stbc_link_release(&typed);
    if (failed)
        return STBC_ERROR_INPUT;
    const stbc_code *code = r->link.code;
    if (!r->link.constellation->levels || r->link.constellation->axes != 2 ||
        code->symbols > 2 * code->time_slots)
        return stbc_fail(error, STBC_ERROR_INPUT, "IT++ needs square QAM and a rate of at most 2");

    r->stream = (stbc_stream){1, stbc_snr_id(s->snr_db)};
    r->peer = (peer_link){code->tx_antennas,
                          code->time_slots,
                          code->symbols,
                          2,
                          r->link.constellation->levels,
                          code->weights,
                          stbc_link_noise_variance(&r->link, r->stream.snr_id),
                          1.6,
                          1.5};
    r->sphere_link = r->link;
    r->sphere_link.decoder = STBC_DECODER_SPHERE;
    const stbc_simd best = stbc_simd_best(), second = best < STBC_SIMD_AVX2 ? best : STBC_SIMD_AVX2;
    if (stbc_monte_carlo_create(&r->contenders[FAST].counter, &r->link, best, error) ||
        stbc_monte_carlo_create(&r->contenders[FAST_AVX2].counter, &r->link, second, error) ||
        stbc_monte_carlo_create(&r->contenders[SPHERE].counter, &r->sphere_link, best, error))
        return STBC_ERROR_MEMORY;
    return STBC_OK;
}

static double rate(const race *r, int who)
{
    return (double)r->contenders[who].tally.frames / r->contenders[who].tally.cpu_seconds;
}

static double fer(const race *r, int who)
{
    return (double)r->contenders[who].tally.frame_errors / (double)r->contenders[who].tally.frames;
}

static stbc_status check_against_peer(race *r, stbc_error *error)
{
    for (uint64_t number = 0; number < PAIRED_FRAMES; number++) {
        stbc_frame frame;
        stbc_complex symbols[STBC_MAX_SYMBOLS];
        stbc_monte_carlo_frame(r->contenders[FAST].counter, r->stream, number, &frame);
        peer_decode(&r->peer, frame.channel, frame.received, symbols);
        for (int k = 0; k < r->link.code->symbols; k++)
            if (stbc_constellation_nearest(r->link.constellation, symbols[k]) != frame.decided[k])
                return stbc_fail(error, STBC_ERROR_SYSTEM, "IT++ decides frame %d otherwise",
                                 (int)number);
    }
    /* Four standard errors, and two frames for the skew of small counts. */
    const double ours = (double)r->contenders[FAST].tally.frames,
                 theirs = (double)r->contenders[PEER].tally.frames;
    const double p = (fer(r, FAST) * ours + fer(r, PEER) * theirs) / (ours + theirs);
    if (fabs(fer(r, FAST) - fer(r, PEER)) >
        4 * sqrt(p * (1 - p) * (1 / ours + 1 / theirs)) + 2 / theirs)
        return stbc_fail(error, STBC_ERROR_SYSTEM, "IT++ measures another frame error rate");
    return STBC_OK;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Writes each turn's ratio to the peer, in ascending order. */
static void take_turns(race *r, double ratios[TURNS])
{
    for (int turn = 0; turn < TURNS; turn++) {
        double rates[CONTENDERS];
        for (int who = 0; who < CONTENDERS; who++)
            rates[who] = (double)r->contenders[who].slice / run_slice(r, &r->contenders[who]);
        ratios[turn] = rates[FAST] / rates[PEER];
    }
    qsort(ratios, TURNS, sizeof *ratios, ascending);
}

static stbc_status measure(const scenario *s, stbc_error *error)
{
    race r = {0};
    stbc_status status = set_up(&r, s, error);
    if (status == STBC_OK) {
        for (int who = 0; who < CONTENDERS; who++)
            size_slice(&r, &r.contenders[who]);
        choose_peer_radius(&r);
        double ratios[TURNS];
        take_turns(&r, ratios);
        const stbc_tally *tally = &r.contenders[FAST].tally;
        printf("%-13s %-6s %3g %9.3f %7.1f %6g %7.1f %4.0f-%-4.0f %7.1f %5.2f %8.1f %9.2e %9.2e\n",
               s->code, s->modulation, s->snr_db, rate(&r, FAST) / 1e6, rate(&r, PEER) / 1e3,
               r.peer.start_radius, ratios[TURNS / 2], ratios[TURNS / 4], ratios[3 * TURNS / 4],
               rate(&r, FAST) / rate(&r, SPHERE), rate(&r, FAST_AVX2) / rate(&r, FAST),
               (double)tally->nodes / (double)tally->frames, fer(&r, FAST), fer(&r, PEER));
        fflush(stdout);
        status = check_against_peer(&r, error);
    }
    for (int who = 0; who < CONTENDERS; who++)
        stbc_monte_carlo_destroy(r.contenders[who].counter);
    stbc_link_release(&r.link);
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
    if (!dlsym(dlopen(NULL, RTLD_NOW), "openblas_get_config"))
        printf("IT++ does not run on OpenBLAS here, so these ratios flatter stbcsim.\n");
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
