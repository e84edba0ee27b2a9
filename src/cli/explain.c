#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/cli.h"
#include "cli/difference.h"
#include "cli/options.h"
#include "cli/selection.h"
#include "inspect/causes.h"
#include "tally/rates.h"

enum { MOST_ERRORS = 2000 };

typedef struct {
    double most_frames;
    uint64_t top;
} request;

static void print_causes(const stbc_causes *causes, uint64_t top, int symbols)
{
    double other_ber = 0, other_fer = 0;
    puts("  of BER  of FER  errors  rank  determinant    energy  example (decided - sent)");
    for (size_t i = 0; i < causes->count; i++) {
        const stbc_cause *cause = &causes->list[i];
        if (i >= top) {
            other_ber += cause->ber_share;
            other_fer += cause->fer_share;
            continue;
        }
        printf("  %5.1f%%  %5.1f%%  %6" PRIu64 "  %4d  %11.6g  %8.4g  ", 100 * cause->ber_share,
               100 * cause->fer_share, cause->errors, cause->shape.rank, cause->shape.determinant,
               cause->shape.energy);
        cli_print_difference(cause->example, symbols);
        putchar('\n');
    }
    if (causes->count > top)
        printf("  %5.1f%%  %5.1f%%  in %" PRIu64 " other classes\n", 100 * other_ber,
               100 * other_fer, causes->count - top);
}

static stbc_status explain_point(const void *context, const stbc_link *link, stbc_stream stream,
                                 const stbc_tally *tally, stbc_error *error)
{
    const request *asked = context;
    stbc_causes causes;
    const stbc_status status = stbc_causes_find(link, stream, tally, (uint64_t)asked->most_frames,
                                                MOST_ERRORS, &causes, error);
    if (status == STBC_OK) {
        printf("BER %.3e. The shares are of %" PRIu64 " errors, from redoing %" PRIu64
               " of its %" PRIu64 " %s.\n",
               stbc_tally_rates(tally, link).ber.value, causes.errors, causes.frames, tally->frames,
               stbc_tally_is_sampled(tally) ? "draws" : "frames");
        print_causes(&causes, asked->top, link->code->symbols);
        if (link->channel.csi_error > 0 || link->channel.doppler > 0)
            puts("The receiver's H is not the true one (csi_error or doppler), which makes a floor "
                 "with any code.");
    }
    free(causes.list);
    return status;
}

static bool has_errors(const stbc_tally *tally)
{
    return tally->frame_errors > 0;
}

static int explain(int argc, char **argv)
{
    request asked = {.most_frames = 2e7, .top = 10};
    cli_selection chosen = {.suits = has_errors, .suitable = "point with errors"};
    const char *frames = NULL, *top = NULL;
    const cli_option options[] = {
        {"curve", .value = &chosen.curve},
        {"snr", .value = &chosen.snr},
        {"seed", .value = &chosen.seed},
        {"frames", .value = &frames},
        {"top", .value = &top},
    };
    cli_operands files = {"results file", .least = 1, .most = 1};
    stbc_error error;
    stbc_status status = cli_parse(argc, argv, options, STBC_COUNT(options), &files, &error);
    if (status == STBC_OK)
        status = cli_read_count("--top", top, &asked.top, &error);
    if (status == STBC_OK)
        status = cli_read_number("--frames", frames, &asked.most_frames, &error);
    if (status == STBC_OK && !(asked.most_frames >= 1 && asked.most_frames <= 1e18))
        status = stbc_fail(&error, STBC_ERROR_INPUT, "--frames must be from 1 to 1e18");
    if (status == STBC_OK)
        status = cli_act_on_selection(files.items[0], &chosen, explain_point, &asked, &error);
    return cli_report(status, &error);
}

const cli_command cli_explain = {
    "explain",
    "List the differences that cause a point's errors",
    "Usage: stbcsim explain FILE.h5 [OPTIONS]\n"
    "\n"
    "Redoes the start of each curve's highest SNR with errors, and sorts the errors by the rank\n"
    "and determinant of their codeword difference.\n"
    "\n" CLI_SELECTION_HELP
    "  --frames N     Redo at most this many frames or draws (default: 2e7)\n"
    "  --top N        List this many classes (default: 10)\n"
    "\n"
    "Example:\n"
    "  stbcsim explain results.h5 --curve bhv --snr 30\n",
    explain,
};
