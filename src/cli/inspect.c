#include <assert.h>
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "campaign/bounds.h"
#include "campaign/campaign.h"
#include "cli/cli.h"
#include "cli/inspection.h"
#include "cli/options.h"
#include "cli/understood.h"
#include "notation/expression.h"
#include "notation/series.h"
#include "spacetime/builtin_codes.h"

typedef struct {
    stbc_constellation *constellation; /* NULL unless --modulation is given */
    cli_list settings;
    double budget;
    bool json, csv;
    stbc_link *links; /* one for each code to show */
    size_t link_count;
    stbc_notes notes;
} request;

/* `link` only lends its parts. */
static stbc_status add_link(request *asked, stbc_link link, stbc_error *error)
{
    for (size_t i = 0; i < asked->link_count; i++)
        if (stbc_code_equals(asked->links[i].code, link.code))
            return STBC_OK;
    stbc_link *links = realloc(asked->links, (asked->link_count + 1) * sizeof *links);
    if (!links)
        return stbc_out_of_memory(error);
    asked->links = links;
    if (asked->constellation)
        link.constellation = asked->constellation;
    if (stbc_link_check_symbols(&link, error))
        return STBC_ERROR_INPUT;
    stbc_notes_on_constellation(&asked->notes, link.code, link.constellation);
    const stbc_status status = stbc_link_copy(&links[asked->link_count], &link, error);
    asked->link_count += status == STBC_OK;
    return status;
}

/* A number or a range. `name` receives the part before the equals sign. */
static stbc_status read_parameter(const char *setting, char name[STBC_NAME_SIZE],
                                  stbc_series *values, stbc_error *error)
{
    const char *equals = strchr(setting, '=');
    if (!equals)
        return stbc_fail(error, STBC_ERROR_INPUT, "--set takes KEY=VALUE, not \"%s\"", setting);
    snprintf(name, STBC_NAME_SIZE, "%.*s", (int)(equals - setting), setting);
    stbc_complex value = 0;
    stbc_status status;
    if (stbc_series_is_written(equals + 1)) {
        status = stbc_series_read(equals + 1, values, error);
    } else {
        status = stbc_expression_constant(equals + 1, &value, error);
        *values = (stbc_series){.from = creal(value), .count = 1};
    }
    if (status == STBC_OK && cimag(value) != 0)
        status = stbc_fail(error, STBC_ERROR_INPUT, "the value must be real");
    if (status == STBC_OK && !(values->count <= CAMPAIGN_MAX_CURVES))
        status = stbc_fail(error, STBC_ERROR_INPUT, "a range has at most %d values",
                           CAMPAIGN_MAX_CURVES);
    if (status != STBC_OK)
        stbc_error_prefix(error, "--set %s: ", setting);
    return status;
}

static stbc_status add_code(request *asked, const stbc_builtin_code *about,
                            const stbc_parameter *parameters, stbc_error *error)
{
    stbc_link link = {0};
    stbc_status status =
        stbc_code_create_builtin(&link.code, about->name, parameters, asked->settings.count, error);
    if (status == STBC_OK)
        status = stbc_constellation_create_builtin(
            &link.constellation, about->modulation ? about->modulation : "qpsk", error);
    if (status == STBC_OK) {
        link.rx_antennas = stbc_usual_rx_antennas(link.code);
        stbc_notes_on_code(&asked->notes, link.code);
        status = add_link(asked, link, error);
    }
    stbc_link_release(&link);
    return status;
}

/* A code has one parameter at most, so the last --set counts. */
static stbc_status add_builtin(request *asked, const char *name, stbc_error *error)
{
    static_assert(STBC_MAX_PARAMETERS == 1, "several would each need a sweep");
    size_t index = 0;
    stbc_status status = stbc_builtin_code_find(name, &index, error);
    char names[CLI_MOST_REPEATS][STBC_NAME_SIZE];
    stbc_parameter parameters[CLI_MOST_REPEATS];
    stbc_series values = {.count = 1};
    for (size_t i = 0; i < asked->settings.count && status == STBC_OK; i++)
        status = read_parameter(asked->settings.items[i], names[i], &values, error);
    for (int step = 0; status == STBC_OK && step < values.count; step++) {
        for (size_t i = 0; i < asked->settings.count; i++)
            parameters[i] = (stbc_parameter){names[i], stbc_series_at(&values, step)};
        status = add_code(asked, stbc_builtin_code_at(index), parameters, error);
    }
    return status;
}

static stbc_status add_campaign(request *asked, const char *path, stbc_error *error)
{
    campaign *plan;
    stbc_status status =
        campaign_load(&plan, path, asked->settings.items, asked->settings.count, error);
    for (size_t c = 0; status == STBC_OK && c < plan->curve_count; c++)
        status = add_link(asked, plan->curves[c].link, error);
    for (size_t i = 0; status == STBC_OK && i < plan->notes.count; i++)
        stbc_notes_add(&asked->notes, plan->notes.list[i].topic, "", "%s",
                       plan->notes.list[i].text);
    campaign_destroy(plan);
    return status;
}

/* A built-in code comes before a file of the same name. A file that cannot be looked at is left
 * to the campaign reader, which gives the cause. */
static bool names_a_file(const char *subject)
{
    size_t index;
    return strpbrk(subject, "./") || (stbc_builtin_code_find(subject, &index, NULL) != STBC_OK &&
                                      (access(subject, F_OK) == 0 || errno != ENOENT));
}

static stbc_status print_all(const request *asked, stbc_error *error)
{
    char parameters[CLI_PARAMETERS_SIZE] = "";
    for (size_t i = 0; i < asked->link_count; i++)
        cli_gather_parameters(parameters, asked->links[i].code);
    const bool array = asked->json && asked->link_count > 1;
    for (size_t i = 0; i < asked->link_count; i++) {
        stbc_properties found;
        const stbc_status status =
            stbc_properties_find(&asked->links[i], asked->budget, &found, error);
        if (status != STBC_OK)
            return status;
        if (asked->csv) {
            if (i == 0)
                cli_print_inspection_csv(&found, parameters, true);
            cli_print_inspection_csv(&found, parameters, false);
        } else if (asked->json) {
            fputs(i > 0 ? ",\n" : array ? "[" : "", stdout);
            stbc_report_json(stdout, &found);
        } else {
            fputs(i > 0 ? "\n" : "", stdout);
            cli_print_inspection(&found);
        }
        fflush(stdout); /* a sweep takes a second per code */
    }
    if (asked->json)
        puts(array ? "]" : "");
    return STBC_OK;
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
        {"csv", .flag = &asked.csv},
    };
    cli_operands subjects = {"code name or campaign file", .least = 1, .most = SIZE_MAX};
    stbc_error error;
    stbc_status status = cli_parse(argc, argv, options, STBC_COUNT(options), &subjects, &error);
    if (status == STBC_OK)
        status = cli_read_number("--budget", budget, &asked.budget, &error);
    if (status == STBC_OK && !(asked.budget >= 1))
        status = stbc_fail(&error, STBC_ERROR_INPUT, "--budget must be at least 1");
    if (status == STBC_OK && asked.json && asked.csv)
        status = stbc_fail(&error, STBC_ERROR_INPUT, "give --json or --csv, not both");
    if (status == STBC_OK && modulation)
        status = stbc_constellation_create_builtin(&asked.constellation, modulation, &error);
    for (size_t i = 0; i < subjects.count && status == STBC_OK; i++) {
        const char *subject = subjects.items[i];
        status = (names_a_file(subject) ? add_campaign : add_builtin)(&asked, subject, &error);
    }
    if (status == STBC_OK)
        status = print_all(&asked, &error);
    if (status == STBC_OK)
        cli_print_notes(&asked.notes);
    for (size_t i = 0; i < asked.link_count; i++)
        stbc_link_release(&asked.links[i]);
    free(asked.links);
    stbc_constellation_destroy(asked.constellation);
    return cli_report(status, &error);
}

const cli_command cli_inspect = {
    "inspect",
    "Show a code's rank, determinant, PAPR and decoding cost",
    "Usage: stbcsim inspect NAME|CAMPAIGN.cfg... [OPTIONS]\n"
    "\n"
    "For a campaign file, each of its codes is shown, with the settings of its first curve.\n"
    "\n"
    "  -m, --modulation NAME  The constellation (default: qpsk, or the campaign's)\n"
    "  --set KEY=VALUE        A parameter of the built-in code, also as a range FROM:STEP:TO, or "
    "a\n"
    "                         setting of the campaign\n"
    "  --budget N             Differences that a partial search may walk (default: 8e6)\n"
    "  --json                 Print one JSON object, or an array of them for several codes\n"
    "  --csv                  Print one row for each code, with a column for each parameter\n"
    "\n"
    "Example:\n"
    "  stbcsim inspect liu --set rho=1.0 --modulation 16qam\n"
    "  stbcsim inspect qostbc-rotated --set phi=0:pi/32:pi/2 --csv\n",
    inspect,
};
