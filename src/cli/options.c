#include "cli/options.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/names.h"
#include "campaign/keys.h"

enum { MOST_OPTIONS = 32, NAME_SIZE = 64 };

typedef struct {
    char **next, **end;
    const cli_option *options;
    size_t option_count;
} parser;

/* As in -j4 and --threads=4. */
static bool asks_for_cores(const char *word)
{
    static const char *const names[] = {"j",           "n",       "np",    "jobs",   "threads",
                                        "cores",       "cpus",    "procs", "ranks",  "workers",
                                        "processes",   "nproc",   "tasks", "ntasks", "nthreads",
                                        "num-threads", "parallel"};
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "=0123456789"), word);
    return stbc_name_is_among(name, names, STBC_COUNT(names));
}

/* Where an option that does not exist has its equivalent. */
static void explain(const char *typed, bool has_set, stbc_error *error)
{
    char key[NAME_SIZE];
    snprintf(key, sizeof key, "%s", typed + strspn(typed, "-"));
    for (char *at = key; (at = strchr(at, '-'));)
        *at = '_';
    const char *group = has_set ? key_group(key) : NULL;
    if (asks_for_cores(typed))
        stbc_error_set(error,
                       "unknown option \"%s\": a run uses several cores as MPI ranks, as in "
                       "mpirun -n 2 stbcsim run CAMPAIGN.cfg",
                       typed);
    else if (group)
        stbc_error_set(
            error, "unknown option \"%s\": a campaign's keys are changed as in --set %s%s%s=...",
            typed, group, *group ? "." : "", key);
}

/* `word` is "--name" or "--name=value". */
static stbc_status find_by_name(const parser *p, const char *word, size_t *index, stbc_error *error)
{
    char typed[NAME_SIZE], spelled[MOST_OPTIONS][NAME_SIZE];
    const char *names[MOST_OPTIONS];
    size_t count = 0;
    for (; count < p->option_count && count < MOST_OPTIONS; count++) {
        snprintf(spelled[count], NAME_SIZE, "--%s", p->options[count].name);
        names[count] = spelled[count];
    }
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(word, "="), word);
    const stbc_status status = stbc_name_lookup("option", typed, names, count, index, error);
    if (status != STBC_OK)
        explain(typed, stbc_name_is_among("set", names, count), error);
    return status;
}

static bool find_by_letter(const parser *p, const char *word, size_t *index)
{
    for (*index = 0; *index < p->option_count; ++*index)
        if (word[1] == p->options[*index].letter && (word[2] == '\0' || word[2] == '='))
            return true;
    return false;
}

static stbc_status store_value(const cli_option *option, const char *value, stbc_error *error)
{
    if (!value || !*value)
        return stbc_fail(error, STBC_ERROR_INPUT, "--%s needs a value", option->name);
    if (option->value)
        *option->value = value;
    else if (option->list->count < CLI_MOST_REPEATS)
        option->list->items[option->list->count++] = value;
    else
        return stbc_fail(error, STBC_ERROR_INPUT, "--%s is given more than %d times", option->name,
                         CLI_MOST_REPEATS);
    return STBC_OK;
}

static stbc_status take_option(parser *p, const char *word, stbc_error *error)
{
    size_t index = 0;
    if (!find_by_letter(p, word, &index)) {
        const stbc_status status = find_by_name(p, word, &index, error);
        if (status != STBC_OK)
            return status;
    }
    const cli_option *option = &p->options[index];
    const char *equals = strchr(word, '=');
    if (option->flag) {
        *option->flag = true;
        return equals ? stbc_fail(error, STBC_ERROR_INPUT, "--%s takes no value", option->name)
                      : STBC_OK;
    }
    if (equals)
        return store_value(option, equals + 1, error);
    const bool value_follows = p->next < p->end && strncmp(*p->next, "--", 2) != 0;
    return store_value(option, value_follows ? *p->next++ : NULL, error);
}

static stbc_status check_operands(const char *command, const cli_operands *operands,
                                  stbc_error *error)
{
    if (operands->count < operands->least)
        return stbc_fail(error, STBC_ERROR_INPUT, "missing %s; see \"stbcsim %s --help\"",
                         operands->what, command);
    if (operands->count > operands->most)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "unexpected argument \"%s\"; see \"stbcsim %s --help\"",
                         operands->items[operands->most], command);
    return STBC_OK;
}

stbc_status cli_parse(int argc, char **argv, const cli_option *options, size_t option_count,
                      cli_operands *operands, stbc_error *error)
{
    parser p = {argv + 1, argv + argc, options, option_count};
    operands->items = argv + 1;
    operands->count = 0;
    bool options_ended = false;
    while (p.next < p.end) {
        char *word = *p.next++;
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            operands->items[operands->count++] = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else {
            const stbc_status status = take_option(&p, word, error);
            if (status != STBC_OK)
                return status;
        }
    }
    return check_operands(argv[0], operands, error);
}

stbc_status cli_read_count(const char *option, const char *text, uint64_t *count, stbc_error *error)
{
    if (!text)
        return STBC_OK;
    errno = 0;
    const uint64_t value = strtoull(text, NULL, 10);
    if (!*text || text[strspn(text, "0123456789")] != '\0' || errno == ERANGE)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "%s needs a whole number from 0 to 2^64 - 1, not \"%s\"", option, text);
    *count = value;
    return STBC_OK;
}

stbc_status cli_read_number(const char *option, const char *text, double *number, stbc_error *error)
{
    if (!text)
        return STBC_OK;
    char *end = NULL;
    const double value = strtod(text, &end);
    if (end == text || *end != '\0' || !isfinite(value))
        return stbc_fail(error, STBC_ERROR_INPUT, "%s needs a number, not \"%s\"", option, text);
    *number = value;
    return STBC_OK;
}

stbc_status cli_read_seconds(const char *option, const char *text, double *seconds,
                             stbc_error *error)
{
    static const struct {
        const char *suffix;
        double seconds;
    } units[] = {{"", 1}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}};
    if (!text)
        return STBC_OK;
    char *suffix = NULL;
    const double value = strtod(text, &suffix);
    for (size_t i = 0; i < STBC_COUNT(units); i++) {
        if (value > 0 && isfinite(value) && strcmp(suffix, units[i].suffix) == 0) {
            *seconds = value * units[i].seconds;
            return STBC_OK;
        }
    }
    return stbc_fail(error, STBC_ERROR_INPUT,
                     "%s needs a positive time such as 90s, 10m or 2h, not \"%s\"", option, text);
}
