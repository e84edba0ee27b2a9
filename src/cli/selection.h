/* Choosing one point per curve of a results file, for the commands that redo its frames. */
#ifndef CLI_SELECTION_H
#define CLI_SELECTION_H

#include "random/stream.h"
#include "store/results.h"

/* The lines of --help for the three choices. */
#define CLI_SELECTION_HELP                                                  \
    "  --curve LABEL  Only this curve, by its label or its number from 1\n" \
    "  --snr DB       This SNR\n"                                           \
    "  --seed N       This seed, in a merged file\n"

typedef struct {
    const char *curve, *snr, *seed; /* as typed; NULL leaves the choice open */
    bool (*suits)(const stbc_tally *tally);
    const char *suitable; /* for the message if nothing suits: "point with errors" */
} cli_selection;

typedef stbc_status cli_point_action(const void *context, const stbc_link *link, stbc_stream stream,
                                     const stbc_tally *tally, stbc_error *error);

/* In each chosen curve, takes the highest SNR that is chosen and suits, prints a heading for it and
 * acts on it. Fails if there is no such point at all. */
stbc_status cli_act_on_selection(const char *path, const cli_selection *chosen,
                                 cli_point_action *act, const void *context, stbc_error *error);

#endif
