/* What the commands share. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "base/error.h"

enum { CLI_FINISHED = 0, CLI_FAILED = 1, CLI_BAD_INPUT = 2, CLI_STOPPED_EARLY = 75 };

/* Each command is one file that defines one of these; main.c lists them. */
typedef struct {
    const char *name;
    const char *summary;               /* one line, without a full stop */
    const char *help;                  /* usage, options and an example */
    int (*run)(int argc, char **argv); /* argv[0] is the command's name; gives the exit status */
} cli_command;

extern const cli_command cli_run, cli_check, cli_show, cli_merge, cli_prune, cli_codes, cli_inspect,
    cli_explain, cli_replay;

/* Prints the error, if there is one, and gives the exit status that goes with it. */
int cli_report(stbc_status status, const stbc_error *error);

#endif
