/* Nanoseconds per frame for every built-in code, constellation and decoder, near a BER of 1e-4.
 *
 *     sweep [CODE [MODULATION]]
 *
 * The peer is IT++ on the smallest square QAM that is at least as large. A `!` marks what is slower
 * than the peer, and a `-` what is refused or finishes no frame in its time. */
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "estimate/monte_carlo.h"
#include "race.h"
#include "spacetime/builtin_codes.h"

enum { BITS_PER_TRIAL = 200000, TURN_MS = 10, LIMIT_MS = 40, TRIAL_LIMIT_MS = 500 };

/* Each square QAM comes before those that it is the peer for. */
static const char *const modulations[] = {"qpsk",  "bpsk",   "4hex",   "4pam",  "16qam", "8psk",
                                          "8hex",  "16psk",  "16apsk", "16hex", "64qam", "8pam",
                                          "32qam", "32apsk", "256qam", "128qam"};

static stbc_cancel out_of_time;

static void on_timer(int signal)
{
    (void)signal;
    out_of_time = true;
}

static void allow(int milliseconds)
{
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = milliseconds * 1000L}, NULL);
    out_of_time = false;
}

/* In pieces that double, until there are enough frames or seconds. */
static stbc_tally run(stbc_monte_carlo *counter, int snr_db, uint64_t frames, double seconds)
{
    stbc_tally tally = {0};
    const double start = stbc_thread_cpu_seconds();
    while (tally.frames < frames && tally.cpu_seconds < seconds && !out_of_time) {
        stbc_tally longer = tally;
        const stbc_range range = {
            {1, stbc_snr_id(snr_db)}, tally.frames, tally.frames + !tally.frames};
        stbc_monte_carlo_run(counter, range, &out_of_time, &longer);
        tally = out_of_time ? tally : longer;
        tally.cpu_seconds = stbc_thread_cpu_seconds() - start;
    }
    return tally;
}

/* From above, where frames are cheap. Ends early where they take too long to tell. */
static int find_snr(stbc_monte_carlo *counter, const stbc_link *link, int snr_db)
{
    const int bits = stbc_link_bits_per_frame(link);
    for (;; snr_db -= 2) {
        allow(TRIAL_LIMIT_MS);
        const stbc_tally tally = run(counter, snr_db, (uint64_t)(BITS_PER_TRIAL / bits), INFINITY);
        if (out_of_time || (double)tally.bit_errors > 5e-5 * bits * (double)tally.frames)
            return snr_db;
    }
}

/* IT++ cannot be cancelled, so it runs in a process that the timer ends. NAN if it does. */
static double time_peer(const stbc_link *link, int snr_db)
{
    const stbc_code *code = link->code;
    const peer_link peer = {code->tx_antennas,
                            code->time_slots,
                            code->symbols,
                            link->rx_antennas,
                            link->constellation->levels,
                            code->weights,
                            stbc_link_noise_variance(link, stbc_snr_id(snr_db)),
                            1.6,
                            1.5};
    double seconds = NAN;
    int ends[2];
    if (pipe(ends))
        return NAN;
    if (fork() == 0) {
        enum { FRAMES = 500 };
        signal(SIGVTALRM, SIG_DFL);
        allow(TRIAL_LIMIT_MS);
        peer_run(&peer, 1, 1);
        const double start = stbc_thread_cpu_seconds();
        peer_run(&peer, 2, FRAMES);
        seconds = (stbc_thread_cpu_seconds() - start) / FRAMES;
        _exit(write(ends[1], &seconds, sizeof seconds) < 0);
    }
    close(ends[1]);
    const bool answered = read(ends[0], &seconds, sizeof seconds) == sizeof seconds;
    close(ends[0]);
    wait(NULL);
    return answered ? seconds : NAN;
}

static void print_time(double seconds, bool slow)
{
    if (isfinite(seconds))
        printf(" %10.0f%c", 1e9 * seconds, slow ? '!' : ' ');
    else
        printf(" %10s ", "-");
}

/* The ML decoders and k-best run at the SNR of fast, and mmse at that of zf. */
static void sweep_decoders(stbc_link *link, double *peer_seconds)
{
    static const stbc_decoder_kind order[] = {STBC_DECODER_ZF,          STBC_DECODER_MMSE,
                                              STBC_DECODER_SIC,         STBC_DECODER_FAST,
                                              STBC_DECODER_K_BEST,      STBC_DECODER_SPHERE,
                                              STBC_DECODER_CONDITIONAL, STBC_DECODER_EXHAUSTIVE};
    double seconds[STBC_DECODER_KINDS];
    int snr_db = 44 + 4 * link->constellation->bits;
    for (size_t i = 0; i < STBC_COUNT(order); i++) {
        const stbc_decoder_kind kind = link->decoder = order[i];
        stbc_monte_carlo *counter;
        seconds[kind] = NAN;
        if (stbc_monte_carlo_create(&counter, link, stbc_simd_best(), NULL) != STBC_OK)
            continue;
        if (kind == STBC_DECODER_ZF || kind == STBC_DECODER_SIC || kind == STBC_DECODER_FAST)
            snr_db = find_snr(counter, link, snr_db);
        allow(kind == STBC_DECODER_FAST ? TRIAL_LIMIT_MS : LIMIT_MS);
        const stbc_tally tally = run(counter, snr_db, UINT64_MAX, TURN_MS * 1e-3);
        seconds[kind] = tally.cpu_seconds / (double)tally.frames;
        stbc_monte_carlo_destroy(counter);
    }
    if (link->constellation->levels && link->constellation->axes == 2)
        *peer_seconds = time_peer(link, snr_db);
    printf("%-18s %-7s %2d %3d", link->code->name, link->constellation->name, link->rx_antennas,
           snr_db);
    print_time(*peer_seconds, false);
    for (int kind = 0; kind < STBC_DECODER_KINDS; kind++)
        print_time(seconds[kind], seconds[kind] > *peer_seconds);
    printf("\n");
    fflush(stdout);
}

/* With two receive antennas, or as many as give an equation for each unknown. */
static stbc_status sweep_link(const char *code, const char *modulation, double *peer_seconds,
                              stbc_error *error)
{
    stbc_link link = {0};
    const stbc_status status = race_link(&link, code, modulation, error);
    if (status == STBC_OK) {
        while (link.rx_antennas * link.code->time_slots < link.code->symbols)
            link.rx_antennas++;
        sweep_decoders(&link, peer_seconds);
    }
    stbc_link_release(&link);
    return status;
}

int main(int argc, char **argv)
{
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = on_timer, .sa_flags = SA_RESTART}, NULL);
    printf("Vector path: %s. The SNR is that of fast.\n%-26s rx  dB %11s",
           stbc_simd_names[stbc_simd_best()], "ns per frame", "IT++ ");
    for (int kind = 0; kind < STBC_DECODER_KINDS; kind++)
        printf(" %11s", stbc_decoder_names[kind]);
    printf("\n");
    fflush(stdout);
    for (size_t c = 0; stbc_builtin_code_at(c); c++) {
        const char *code = stbc_builtin_code_at(c)->name;
        double peer_seconds = NAN;
        for (size_t m = 0; m < STBC_COUNT(modulations); m++) {
            stbc_error error;
            if ((argc > 1 && strcmp(argv[1], code) != 0) ||
                (argc > 2 && strcmp(argv[2], modulations[m]) != 0))
                continue;
            if (sweep_link(code, modulations[m], &peer_seconds, &error) != STBC_OK) {
                fprintf(stderr, "sweep: %s\n", error.message);
                return 1;
            }
        }
    }
    return 0;
}
