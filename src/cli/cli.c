#include "cli/cli.h"

#include <stdio.h>

int cli_report(stbc_status status, const stbc_error *error)
{
    if (status == STBC_OK)
        return CLI_FINISHED;
    fprintf(stderr, "stbcsim: %s\n", error->message);
    return status == STBC_ERROR_INPUT ? CLI_BAD_INPUT : CLI_FAILED;
}
