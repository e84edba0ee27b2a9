#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/difference.h"
#include "cli/options.h"
#include "cli/selection.h"
#include "inspect/causes.h"
#include "inspect/replay.h"

typedef struct {
    bool all, numbered;
    uint64_t number;
} request;

/* Frames are made in single precision, and nine digits give those bits back. */
static void print_matrix(const char *name, const stbc_complex *entries, int rows, int columns)
{
    printf("%s =\n", name);
    for (int i = 0; i < rows * columns; i++)
        printf("  % .8e%+.8ej%s", creal(entries[i]), cimag(entries[i]),
               (i + 1) % columns ? "" : "\n");
}

static void print_symbols(const char *name, const stbc_link *link, const uint8_t *labels)
{
    printf("%-8s", name);
    for (int k = 0; k < link->code->symbols; k++) {
        const stbc_complex point = link->constellation->points[labels[k]];
        printf(" %+.4g%+.4gj", creal(point), cimag(point));
    }
    fputs("  (labels", stdout);
    for (int k = 0; k < link->code->symbols; k++)
        printf(" %d", labels[k]);
    puts(")");
}

static void print_error(const stbc_link *link, const stbc_frame *frame)
{
    stbc_complex difference[STBC_MAX_SYMBOLS];
    stbc_subtract_labels(link, frame->decided, frame->sent, difference);
    const stbc_shape shape = stbc_difference_shape(link->code, link->constellation, difference);
    fputs("decided - sent: ", stdout);
    cli_print_difference(difference, link->code->symbols);
    printf("\nIts codeword has rank %d and determinant %.6g.\n", shape.rank, shape.determinant);
}

static void print_frame(const stbc_link *link, uint64_t number, const stbc_frame *frame)
{
    const stbc_code *code = link->code;
    const bool failed = memcmp(frame->sent, frame->decided, (size_t)code->symbols) != 0;
    printf("Frame %" PRIu64 " %s\n", number, failed ? "failed" : "was decoded correctly");
    print_matrix("H", frame->channel, link->rx_antennas, code->tx_antennas);
    print_matrix("X", frame->codeword, code->tx_antennas, code->time_slots);
    print_matrix("Y", frame->received, link->rx_antennas, code->time_slots);
    print_symbols("sent", link, frame->sent);
    print_symbols("decided", link, frame->decided);
    if (failed)
        print_error(link, frame);
}

static void print_block(const stbc_link *link, uint64_t number, const stbc_block *block)
{
    printf("Frame %" PRIu64 " %s\n", number,
           block->wrong_bits ? "failed" : "was decoded correctly");
    printf("Detector: %d of %d LLRs in %d codewords have the wrong sign; their mean for the bit "
           "sent is %.4g\n",
           block->wrong_llrs, link->outer.n, block->codewords, block->mean_llr);
    printf("Decoder:  %d iterations, after which %s\n", block->decoding.iterations,
           block->decoding.satisfied ? "all checks hold" : "some checks fail");
    printf("%d of %d information bits are wrong%s", block->wrong_bits, link->outer.k,
           block->wrong_bits ? ":" : "");
    for (int i = 0; i < block->wrong_bits && i < STBC_LISTED_BITS; i++)
        printf(" %d", block->first_wrong[i]);
    puts(block->wrong_bits > STBC_LISTED_BITS ? " ..." : "");
}

static stbc_status replay_blocks(const stbc_link *link, stbc_stream stream, const uint64_t *numbers,
                                 size_t count, stbc_error *error)
{
    stbc_block blocks[STBC_KEPT_FAILURES];
    const stbc_status status = stbc_replay_blocks(link, stream, numbers, count, blocks, error);
    for (size_t i = 0; status == STBC_OK && i < count; i++)
        print_block(link, numbers[i], &blocks[i]);
    return status;
}

static stbc_status replay_point(const void *context, const stbc_link *link, stbc_stream stream,
                                const stbc_tally *tally, stbc_error *error)
{
    const request *asked = context;
    const uint64_t *numbers = asked->numbered ? &asked->number : tally->failed_frames;
    const size_t stored =
        tally->frame_errors < STBC_KEPT_FAILURES ? tally->frame_errors : STBC_KEPT_FAILURES;
    const size_t count = asked->all ? stored : 1;
    if (stbc_link_is_coded(link))
        return replay_blocks(link, stream, numbers, count, error);
    stbc_frame frames[STBC_KEPT_FAILURES];
    double noise_variance;
    const stbc_status status =
        stbc_replay(link, stream, numbers, count, frames, &noise_variance, error);
    if (status != STBC_OK)
        return status;
    printf("N0 = %.9g\n", noise_variance);
    for (size_t i = 0; i < count; i++)
        print_frame(link, numbers[i], &frames[i]);
    return STBC_OK;
}

static bool is_counted(const stbc_tally *tally)
{
    return tally->frames > 0 && !stbc_tally_is_sampled(tally);
}

static bool has_stored_failure(const stbc_tally *tally)
{
    return is_counted(tally) && tally->frame_errors > 0;
}

static int replay(int argc, char **argv)
{
    request asked = {0};
    cli_selection chosen = {0};
    const char *frame = NULL;
    const cli_option options[] = {
        {"curve", .value = &chosen.curve}, {"snr", .value = &chosen.snr},
        {"seed", .value = &chosen.seed},   {"frame", .value = &frame},
        {"all", .flag = &asked.all},
    };
    cli_operands files = {"results file", .least = 1, .most = 1};
    stbc_error error;
    stbc_status status = cli_parse(argc, argv, options, STBC_COUNT(options), &files, &error);
    if (status == STBC_OK)
        status = cli_read_count("--frame", frame, &asked.number, &error);
    if (status == STBC_OK && frame && asked.all)
        status = stbc_fail(&error, STBC_ERROR_INPUT, "give --frame or --all, not both");
    asked.numbered = frame != NULL;
    chosen.suits = frame ? is_counted : has_stored_failure;
    chosen.suitable = frame ? "counted point" : "counted point with a failed frame";
    if (status == STBC_OK)
        status = cli_act_on_selection(files.items[0], &chosen, replay_point, &asked, &error);
    return cli_report(status, &error);
}

const cli_command cli_replay = {
    "replay",
    "Rebuild a failed frame and print H, X, Y and the decisions",
    "Usage: stbcsim replay FILE.h5 [OPTIONS]\n"
    "\n"
    "Rebuilds the first failed frame of each curve's highest counted SNR that has one. A sampled\n"
    "point has no frames; `stbcsim explain` shows its errors.\n"
    "\n" CLI_SELECTION_HELP "  --frame N      This frame, failed or not\n"
    "  --all          All the failed frames that the point has stored\n"
    "\n"
    "Example:\n"
    "  stbcsim replay results.h5 --curve liu --snr 12\n",
    replay,
};
