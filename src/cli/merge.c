#include <stdint.h>
#include <stdlib.h>

#include "cli/cli.h"
#include "cli/options.h"
#include "cli/table.h"
#include "store/file.h"

static void tell_of(const results_input *input, bool first)
{
    if (input->overlaps > 0)
        fprintf(stderr,
                "stbcsim: %s repeats a seed at %zu point(s); the same frames count only once\n",
                input->file, input->overlaps);
    if (!first && input->new_curves > 0)
        fprintf(stderr, "stbcsim: %s has %zu curve(s) with other settings, which stay apart\n",
                input->file, input->new_curves);
}

static stbc_status pool_files(results **pooled, const cli_operands *files, stbc_error *error)
{
    results_input *inputs = calloc(files->count, sizeof *inputs);
    if (!inputs)
        return stbc_out_of_memory(error);
    stbc_status status = STBC_OK;
    for (size_t i = 0; i < files->count && status == STBC_OK; i++) {
        inputs[i].file = files->items[i];
        status = results_load(&inputs[i].content, inputs[i].file, error);
    }
    if (status == STBC_OK)
        status = results_merge(pooled, inputs, files->count, error);
    size_t curves = 0;
    for (size_t i = 0; i < files->count; i++) {
        if (status == STBC_OK)
            tell_of(&inputs[i], curves == 0);
        curves += inputs[i].new_curves;
        results_destroy(inputs[i].content);
    }
    free(inputs);
    return status;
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
        status = pool_files(&pooled, files, error);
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
