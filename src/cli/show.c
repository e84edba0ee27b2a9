#include "cli/cli.h"
#include "cli/options.h"
#include "cli/table.h"
#include "store/file.h"

static int show(int argc, char **argv)
{
    bool csv = false;
    const cli_option options[] = {{"csv", .flag = &csv}};
    cli_operands files = {"results file", .least = 1, .most = 1};
    stbc_error error;
    results *all = NULL;
    stbc_status status = cli_parse(argc, argv, options, STBC_COUNT(options), &files, &error);
    if (status == STBC_OK)
        status = results_load(&all, files.items[0], &error);
    if (status == STBC_OK)
        (csv ? cli_print_csv : cli_print_table)(stdout, all);
    results_destroy(all);
    return cli_report(status, &error);
}

const cli_command cli_show = {
    "show",
    "Print results, also while their campaign runs",
    "Usage: stbcsim show FILE.h5 [--csv]\n"
    "\n"
    "  --csv  Print every column at full precision, one row per point\n"
    "\n"
    "Example:\n"
    "  stbcsim show results.h5 --csv > results.csv\n",
    show,
};
