/* The command line of one command: `--name VALUE`, `--name=VALUE`, `-n VALUE` and flags, in any
 * order with the operands. `--` ends the options. Nothing here prints; main.c handles --help. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "base/common.h"

enum { CLI_MOST_REPEATS = 256 };

typedef struct {
    size_t count;
    const char *items[CLI_MOST_REPEATS];
} cli_list;

/* Set one of the three targets. It is left alone unless the option is given. */
typedef struct {
    const char *name; /* without the dashes */
    char letter;      /* 0 if there is no short form */
    bool *flag;
    const char **value; /* the last one given counts */
    cli_list *list;     /* every value, in order */
} cli_option;

typedef struct {
    const char *what;   /* for messages: "campaign file" */
    size_t least, most; /* how many the command takes */
    size_t count;       /* filled in */
    char **items;       /* filled in; points into argv */
} cli_operands;

/* argv[0] is the command's name; the rest is reordered. For example:
 *
 *     bool csv = false;
 *     const cli_option options[] = {{"csv", .flag = &csv}};
 *     cli_operands files = {"results file", .least = 1, .most = 1};
 *     status = cli_parse(argc, argv, options, STBC_COUNT(options), &files, &error);
 */
stbc_status cli_parse(int argc, char **argv, const cli_option *options, size_t option_count,
                      cli_operands *operands, stbc_error *error);

/* Readers of an option's value. `option` names it in the error: "--seed". With a NULL text they
 * succeed and leave the result alone. */
stbc_status cli_read_count(const char *option, const char *text, uint64_t *count,
                           stbc_error *error);
stbc_status cli_read_number(const char *option, const char *text, double *number,
                            stbc_error *error);

/* A positive time: 90, 90s, 1.5m, 2h or 1d. */
stbc_status cli_read_seconds(const char *option, const char *text, double *seconds,
                             stbc_error *error);

#endif
