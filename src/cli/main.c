#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "base/common.h"
#include "base/names.h"
#include "cli/cli.h"
#include "random/stream.h"
#include "simd/level.h"

static int help(int argc, char **argv);

static const cli_command cli_help = {
    "help",
    "Describe a command",
    "Usage: stbcsim help [COMMAND]\n\nExample:\n  stbcsim help run\n",
    help,
};

/* In the order of the overview. */
static const cli_command *const commands[] = {
    &cli_run,   &cli_check,   &cli_show,    &cli_merge,  &cli_prune,
    &cli_codes, &cli_inspect, &cli_explain, &cli_replay, &cli_help,
};

static void print_overview(FILE *out)
{
    fputs("Usage: stbcsim COMMAND [ARGUMENTS]\n\n"
          "Simulates the error rates of space-time block codes, on one core or on a cluster.\n\n"
          "Commands:\n",
          out);
    for (size_t i = 0; i < STBC_COUNT(commands); i++)
        fprintf(out, "  %-9s%s\n", commands[i]->name, commands[i]->summary);
    fputs("\nEvery command has --help. --version names the build and the vector paths.\n"
          "Exit status: 0 finished, 1 failed, 2 bad usage or input, 75 stopped early and saved.\n\n"
          "Example:\n"
          "  mpirun stbcsim run campaign.cfg -o results.h5\n"
          "  stbcsim-plot results.h5 -o ber.pdf\n",
          out);
}

static int print_version(void)
{
#ifdef __clang__
    const char *compiler = __VERSION__;
#else
    const char *compiler = "GCC " __VERSION__;
#endif
    printf("stbcsim %s\nbuild: %s, %s\nvector paths:", stbc_version(), STBC_BUILD_TYPE, compiler);
    for (stbc_simd level = 0; level < STBC_SIMD_LEVELS; level++)
        if (stbc_simd_built(level))
            printf(" %s", stbc_simd_names[level]);
    printf("\nthis CPU runs: %s\nrandom streams: %s\n", stbc_simd_names[stbc_simd_best()],
           STBC_STREAM_DEFINITION);
    return CLI_FINISHED;
}

static bool ends_in(const char *text, const char *end)
{
    return strlen(text) > strlen(end) && stbc_names_match(text + strlen(text) - strlen(end), end);
}

/* Refuses what newcomers type in place of a command, with what they need. */
static stbc_status redirect(const char *typed, stbc_error *error)
{
    if (stbc_names_match(typed, "plot"))
        return stbc_fail(
            error, STBC_ERROR_INPUT,
            "figures come from a program of their own: stbcsim-plot FILE.h5 -o ber.pdf");
    if (ends_in(typed, ".cfg"))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "a command comes first; to run this campaign: stbcsim run %s", typed);
    if (ends_in(typed, ".h5"))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "a command comes first; to print these results: stbcsim show %s", typed);
    return STBC_OK;
}

/* NULL, after a message, if there is no such command. */
static const cli_command *find_command(const char *typed)
{
    const char *names[STBC_COUNT(commands)];
    for (size_t i = 0; i < STBC_COUNT(commands); i++)
        names[i] = commands[i]->name;
    size_t index = 0;
    stbc_error error;
    stbc_status status = redirect(typed, &error);
    if (status == STBC_OK)
        status = stbc_name_lookup("command", typed, names, STBC_COUNT(names), &index, &error);
    return cli_report(status, &error) == CLI_FINISHED ? commands[index] : NULL;
}

static int print_help(const cli_command *command)
{
    printf("%s.\n\n%s", command->summary, command->help);
    return CLI_FINISHED;
}

static int help(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stdout);
        return CLI_FINISHED;
    }
    const cli_command *command = find_command(argv[1]);
    return command ? print_help(command) : CLI_BAD_INPUT;
}

static bool is_help_option(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int dispatch(int argc, char **argv)
{
    if (argc < 1) {
        print_overview(stderr);
        return CLI_BAD_INPUT;
    }
    if (is_help_option(argv[0]))
        return help(argc, argv);
    if (stbc_names_match(argv[0], "--version") || strcmp(argv[0], "-V") == 0)
        return print_version();
    const cli_command *command = find_command(argv[0]);
    if (!command)
        return CLI_BAD_INPUT;
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (is_help_option(argv[i]))
            return print_help(command);
    return command->run(argc, argv);
}

int main(int argc, char **argv)
{
    /* Past a file size limit, a write must fail like any other rather than end the process. */
    signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
    /* Left to itself, glibc keeps the large blocks of finished curves, which doubles the memory. */
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
#endif
    const int exit_status = dispatch(argc - 1, argv + 1);
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return exit_status;
    fprintf(stderr, "stbcsim: cannot write to standard output: %s\n",
            strerror(errno ? errno : EIO));
    return exit_status == CLI_FINISHED ? CLI_FAILED : exit_status;
}
