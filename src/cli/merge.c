#include <stdint.h>

#include "cli/cli.h"
#include "cli/options.h"
#include "cli/table.h"
#include "store/file.h"

static stbc_status add_file(results *pooled, const char *path, stbc_error *error)
{
    results *added = NULL;
    stbc_status status = results_load(&added, path, error);
    if (status != STBC_OK)
        return status;
    const size_t curves_before = pooled->curve_count;
    size_t overlaps = 0;
    status = results_merge(pooled, added, &overlaps, error);
    results_destroy(added);
    if (status != STBC_OK) {
        stbc_error_prefix(error, "%s: ", path);
        return status;
    }
    if (overlaps > 0)
        fprintf(stderr,
                "stbcsim: %s repeats a seed at %zu point(s); the same frames count only once\n",
                path, overlaps);
    if (curves_before > 0 && pooled->curve_count > curves_before)
        fprintf(stderr, "stbcsim: %s has %zu curve(s) with other settings, which stay apart\n",
                path, pooled->curve_count - curves_before);
    return STBC_OK;
}

/* Merging again, with more or longer runs, may replace the output: that loses nothing. */
static stbc_status check_nothing_is_lost(const results *pooled, const output_file *output,
                                         bool fresh, stbc_error *error)
{
    results *old = NULL;
    stbc_status status = results_load_or_start(&old, output, fresh, error);
    if (status == STBC_OK && !results_contain(pooled, old))
        status = stbc_fail(error, STBC_ERROR_INPUT,
                           "%s holds results that the inputs lack; name it as an input too, or "
                           "give --fresh to replace it",
                           output_path(output));
    results_destroy(old);
    return status;
}

static stbc_status merge_files(const cli_operands *files, const char *path, bool fresh,
                               stbc_error *error)
{
    output_file *output = NULL;
    results *pooled = NULL;
    stbc_status status = output_open(&output, path, error);
    if (status == STBC_OK)
        status = results_create(&pooled, error);
    for (size_t i = 0; i < files->count && status == STBC_OK; i++)
        status = add_file(pooled, files->items[i], error);
    if (status == STBC_OK)
        status = check_nothing_is_lost(pooled, output, fresh, error);
    if (status == STBC_OK)
        status = results_save(pooled, output, error);
    output_close(output);
    if (status == STBC_OK)
        cli_print_table(stdout, pooled);
    results_destroy(pooled);
    return status;
}

static int merge(int argc, char **argv)
{
    const char *path = NULL;
    bool fresh = false;
    const cli_option options[] = {{"output", 'o', .value = &path}, {"fresh", .flag = &fresh}};
    cli_operands files = {"results file", .least = 1, .most = SIZE_MAX};
    stbc_error error;
    stbc_status status = cli_parse(argc, argv, options, STBC_COUNT(options), &files, &error);
    if (status == STBC_OK && !path)
        status =
            stbc_fail(&error, STBC_ERROR_INPUT, "missing -o OUT.h5; see \"stbcsim merge --help\"");
    if (status == STBC_OK)
        status = merge_files(&files, path, fresh, &error);
    return cli_report(status, &error);
}

const cli_command cli_merge = {
    "merge",
    "Pool the results of runs with different seeds",
    "Usage: stbcsim merge -o OUT.h5 [--fresh] FILE.h5...\n"
    "\n"
    "  -o, --output OUT.h5  The pooled file. It may be one of the inputs\n"
    "  --fresh              Replace OUT.h5 even if it holds results that the inputs lack\n"
    "\n"
    "Points with the same settings and SNR add up. No frame counts twice: of two runs with one\n"
    "seed the longer is kept, also when merged files are merged again.\n"
    "\n"
    "Example:\n"
    "  stbcsim merge -o all.h5 seed1.h5 seed2.h5 seed3.h5\n",
    merge,
};
