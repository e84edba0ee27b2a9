#include <stdio.h>
#include <string.h>

#include "base/append.h"
#include "cli/cli.h"
#include "cli/options.h"
#include "spacetime/builtin_codes.h"

enum { COMMENT_WIDTH = 96 };

static void print_row(const stbc_builtin_code *about, const stbc_code *code)
{
    printf("%-17s %8d %6d %8d %5.3g %c %s", about->name, code->tx_antennas, code->time_slots,
           code->symbols, (double)code->symbols / code->time_slots,
           about->provenance == STBC_PRINTED ? ' ' : '*', about->summary);
    for (int i = 0; i < STBC_MAX_PARAMETERS && about->parameters[i].name; i++)
        printf(" (%s = %s)", about->parameters[i].name, about->parameters[i].text);
    putchar('\n');
}

static void print_comment(const char *text)
{
    while (*text) {
        int length = (int)strlen(text);
        if (length > COMMENT_WIDTH)
            for (length = COMMENT_WIDTH; length > 1 && text[length] != ' ';)
                length--;
        printf("# %.*s\n", length, text);
        text += length + (text[length] == ' ');
    }
}

static void print_provenance(const stbc_builtin_code *about)
{
    static const char *const openings[] = {
        [STBC_PRINTED] = "It is as the paper of Liu et al. prints it",
        [STBC_SEEN] = "Not compared with the original publication. It agrees with ",
        [STBC_RECALLED] = "Not compared with the original publication. It is written from memory: ",
    };
    char text[1024] = "";
    stbc_append(text, sizeof text, "%s. See %s. %s%s.", about->summary, about->reference,
                openings[about->provenance], about->evidence ? about->evidence : "");
    print_comment(text);
}

static void print_definitions(const stbc_builtin_definition *definitions, size_t most)
{
    for (size_t i = 0; i < most && definitions[i].name; i++)
        printf("        %s = \"%s\";\n", definitions[i].name, definitions[i].text);
}

/* As a campaign file takes it, with a line for each row of the matrix. */
static void print_definition(const stbc_builtin_code *about, const stbc_code *code)
{
    print_provenance(about);
    printf("code = {\n    name = \"%s\";\n    rows = \"antennas\";\n", about->name);
    if (about->let[0].name) {
        puts("    let = {");
        print_definitions(about->parameters, STBC_MAX_PARAMETERS);
        print_definitions(about->let, STBC_BUILTIN_DEFINITIONS);
        puts("    };");
    }
    char column[STBC_BUILTIN_COLUMN_SIZE];
    const char *matrix = stbc_builtin_matrix(about, code->tx_antennas, column);
    const int indent = printf("    matrix = \"") + (int)strcspn(matrix, "[");
    for (const char *c = matrix; *c; c++)
        if (*c == ';')
            printf(";\n%*s", indent, "");
        else
            putchar(*c);
    puts("\";\n};");
}

static stbc_status print_code(const stbc_builtin_code *about,
                              void (*print)(const stbc_builtin_code *, const stbc_code *),
                              stbc_error *error)
{
    stbc_code *code;
    const stbc_status status = stbc_code_create_builtin(&code, about->name, NULL, 0, error);
    if (status == STBC_OK)
        print(about, code);
    stbc_code_destroy(code);
    return status;
}

static stbc_status list_codes(stbc_error *error)
{
    printf("%-17s %8s %6s %8s %5s   %s\n", "name", "antennas", "slots", "symbols", "rate",
           "description (parameter = default)");
    stbc_status status = STBC_OK;
    for (size_t i = 0; status == STBC_OK && stbc_builtin_code_at(i); i++)
        status = print_code(stbc_builtin_code_at(i), print_row, error);
    if (status == STBC_OK)
        puts("\n* Not checked against the paper that defines the code.\n"
             "The rate is in symbols per channel use. `stbcsim codes NAME` gives the definition "
             "and\n"
             "how it was checked, and `stbcsim inspect NAME` the code's properties.");
    return status;
}

static stbc_status show_code(const char *name, stbc_error *error)
{
    size_t index = 0;
    const stbc_status status = stbc_builtin_code_find(name, &index, error);
    return status ? status : print_code(stbc_builtin_code_at(index), print_definition, error);
}

static int codes(int argc, char **argv)
{
    stbc_error error;
    cli_operands name = {"code name", .least = 0, .most = 1};
    stbc_status status = cli_parse(argc, argv, NULL, 0, &name, &error);
    if (status == STBC_OK)
        status = name.count ? show_code(name.items[0], &error) : list_codes(&error);
    return cli_report(status, &error);
}

const cli_command cli_codes = {
    "codes",
    "List the built-in codes, or print one",
    "Usage: stbcsim codes [NAME]\n\n"
    "A campaign file names one as code = \"liu\"; or, with a parameter, as\n"
    "code = { name = \"liu\"; rho = 0.9; };\n\n"
    "With a NAME it prints the code's reference, how it was checked, and its definition, ready to\n"
    "be copied into a campaign file and changed.\n\n"
    "Example:\n"
    "  stbcsim codes silver > mine.cfg\n",
    codes,
};
