#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "campaign/campaign.h"
#include "cli/cli.h"
#include "cli/inspection.h"
#include "cli/options.h"
#include "notation/expression.h"
#include "spacetime/builtin_codes.h"

typedef struct {
    const char *subject;
    stbc_constellation *constellation; /* NULL unless --modulation is given */
    cli_list settings;
    double budget;
    bool json;
} request;

/* `link` only lends its parts. */
static stbc_status inspect_link(const request *asked, stbc_link link, stbc_error *error)
{
    if (asked->constellation)
        link.constellation = asked->constellation;
    stbc_properties found;
    const stbc_status status = stbc_properties_find(&link, asked->budget, &found, error);
    if (status == STBC_OK)
        (asked->json ? cli_print_inspection_json : cli_print_inspection)(&found);
    return status;
}

/* `name` receives the part before the equals sign. */
static stbc_status read_parameter(const char *setting, char name[STBC_NAME_SIZE],
                                  stbc_parameter *parameter, stbc_error *error)
{
    const char *equals = strchr(setting, '=');
    if (!equals)
        return stbc_fail(error, STBC_ERROR_INPUT, "--set takes KEY=VALUE, not \"%s\"", setting);
    snprintf(name, STBC_NAME_SIZE, "%.*s", (int)(equals - setting), setting);
    stbc_complex value = 0;
    stbc_status status = stbc_expression_constant(equals + 1, &value, error);
    if (status == STBC_OK && cimag(value) != 0)
        status = stbc_fail(error, STBC_ERROR_INPUT, "the value must be real");
    if (status != STBC_OK)
        stbc_error_prefix(error, "--set %s: ", setting);
    *parameter = (stbc_parameter){name, creal(value)};
    return status;
}

static stbc_status inspect_builtin(const request *asked, stbc_error *error)
{
    char names[CLI_MOST_REPEATS][STBC_NAME_SIZE];
    stbc_parameter parameters[CLI_MOST_REPEATS];
    for (size_t i = 0; i < asked->settings.count; i++)
        if (read_parameter(asked->settings.items[i], names[i], &parameters[i], error))
            return STBC_ERROR_INPUT;
    stbc_link link = {0};
    stbc_status status = stbc_code_create_builtin(&link.code, asked->subject, parameters,
                                                  asked->settings.count, error);
    if (status == STBC_OK)
        status = stbc_constellation_create_builtin(&link.constellation, "qpsk", error);
    if (status == STBC_OK) {
        link.rx_antennas = stbc_usual_rx_antennas(link.code);
        status = inspect_link(asked, link, error);
    }
    if (status == STBC_OK && asked->json)
        putchar('\n');
    stbc_link_release(&link);
    return status;
}

static bool has_new_code(const campaign *plan, size_t curve)
{
    for (size_t earlier = 0; earlier < curve; earlier++)
        if (stbc_code_equals(plan->curves[earlier].link.code, plan->curves[curve].link.code))
            return false;
    return true;
}

static stbc_status inspect_campaign(const request *asked, stbc_error *error)
{
    campaign *plan;
    stbc_status status =
        campaign_load(&plan, asked->subject, asked->settings.items, asked->settings.count, error);
    if (status != STBC_OK)
        return status;
    bool several = false;
    for (size_t c = 1; c < plan->curve_count; c++)
        several = several || has_new_code(plan, c);

    fputs(asked->json && several ? "[" : "", stdout);
    for (size_t c = 0; status == STBC_OK && c < plan->curve_count; c++)
        if (has_new_code(plan, c)) {
            fputs(c == 0 ? "" : asked->json ? ",\n" : "\n", stdout);
            status = inspect_link(asked, plan->curves[c].link, error);
        }
    if (status == STBC_OK && asked->json)
        puts(several ? "]" : "");
    campaign_destroy(plan);
    return status;
}

/* A built-in code comes before a file of the same name. */
static bool names_a_file(const char *subject)
{
    size_t index;
    return strpbrk(subject, "./") ||
           (stbc_builtin_code_find(subject, &index, NULL) != STBC_OK && access(subject, F_OK) == 0);
}

static int inspect(int argc, char **argv)
{
    request asked = {.budget = STBC_SEARCH_BUDGET};
    const char *modulation = NULL, *budget = NULL;
    const cli_option options[] = {
        {"modulation", 'm', .value = &modulation},
        {"set", .list = &asked.settings},
        {"budget", .value = &budget},
        {"json", .flag = &asked.json},
    };
    cli_operands subject = {"code name or campaign file", .least = 1, .most = 1};
    stbc_error error;
    stbc_status status = cli_parse(argc, argv, options, STBC_COUNT(options), &subject, &error);
    if (status == STBC_OK)
        status = cli_read_number("--budget", budget, &asked.budget, &error);
    if (status == STBC_OK && !(asked.budget >= 1))
        status = stbc_fail(&error, STBC_ERROR_INPUT, "--budget must be at least 1");
    if (status == STBC_OK && modulation)
        status = stbc_constellation_create_builtin(&asked.constellation, modulation, &error);
    if (status == STBC_OK) {
        asked.subject = subject.items[0];
        status = (names_a_file(asked.subject) ? inspect_campaign : inspect_builtin)(&asked, &error);
    }
    stbc_constellation_destroy(asked.constellation);
    return cli_report(status, &error);
}

const cli_command cli_inspect = {
    "inspect",
    "Show a code's rank, determinant and decoding cost",
    "Usage: stbcsim inspect NAME|CAMPAIGN.cfg [OPTIONS]\n"
    "\n"
    "For a campaign file, each of its codes is shown, with the settings of its first curve.\n"
    "\n"
    "  -m, --modulation NAME  The constellation (default: qpsk, or the campaign's)\n"
    "  --set KEY=VALUE        A parameter of the built-in code, or a setting of the campaign\n"
    "  --budget N             Differences that a partial search may walk (default: 8e6)\n"
    "  --json                 Print one JSON object, or an array of them for several codes\n"
    "\n"
    "Example:\n"
    "  stbcsim inspect liu --set rho=1.0 --modulation 16qam\n",
    inspect,
};
