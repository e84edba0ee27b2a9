#include <stdio.h>

#include "cli/cli.h"
#include "cli/options.h"
#include "spacetime/builtin_codes.h"

static stbc_status print_code(const stbc_builtin_code *about, stbc_error *error)
{
    stbc_code *code;
    const stbc_status status = stbc_code_create_builtin(&code, about->name, NULL, 0, error);
    if (status != STBC_OK)
        return status;
    printf("%-14s %8d %6d %8d %5.3g %c %s", about->name, code->tx_antennas, code->time_slots,
           code->symbols, (double)code->symbols / code->time_slots,
           about->reconstructed ? '*' : ' ', about->summary);
    for (int i = 0; i < STBC_MAX_PARAMETERS && about->parameters[i].name; i++)
        printf(" (%s = %.6g)", about->parameters[i].name, about->parameters[i].value);
    putchar('\n');
    stbc_code_destroy(code);
    return STBC_OK;
}

static int codes(int argc, char **argv)
{
    stbc_error error;
    cli_operands none = {"argument", .least = 0, .most = 0};
    stbc_status status = cli_parse(argc, argv, NULL, 0, &none, &error);
    if (status == STBC_OK)
        printf("%-14s %8s %6s %8s %5s   %s\n", "name", "antennas", "slots", "symbols", "rate",
               "description (parameter = default)");
    for (size_t i = 0; status == STBC_OK && stbc_builtin_code_at(i); i++)
        status = print_code(stbc_builtin_code_at(i), &error);
    if (status == STBC_OK)
        puts("\n* A reconstruction: not checked against the paper that defines the code.\n"
             "The rate is in symbols per channel use. `stbcsim inspect NAME` tells more.");
    return cli_report(status, &error);
}

const cli_command cli_codes = {
    "codes",
    "List the built-in codes",
    "Usage: stbcsim codes\n\n"
    "A campaign file names one as code = \"liu\"; or, with a parameter, as\n"
    "code = { name = \"liu\"; rho = 0.9; };\n\n"
    "Example:\n"
    "  stbcsim codes\n",
    codes,
};
