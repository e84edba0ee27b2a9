#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "cli/cli.h"
#include "cli/options.h"
#include "cli/table.h"
#include "store/file.h"
#include "store/rows.h"

static bool has_label(const results *all, const char *label)
{
    for (size_t c = 0; c < all->curve_count; c++)
        if (strcmp(all->curves[c].label, label) == 0)
            return true;
    return false;
}

/* Prints a line for the curve, and gives its number of rows. */
static size_t name_rows(const results_curve *curve, bool whole)
{
    cli_print_visible(stdout, curve->label);
    fputs(whole ? ": the whole curve, at " : ": the points at ", stdout);
    results_cursor cursor;
    results_row row;
    size_t rows = 0;
    double frames = 0, cpu_seconds = 0;
    for (results_cursor_start(&cursor, curve); results_next_row(&cursor, &row); rows++) {
        printf("%s%.9g", rows ? ", " : "", row.snr_db);
        frames += (double)row.tally.frames;
        cpu_seconds += row.tally.cpu_seconds;
    }
    printf(" dB (%.0f frames, %.1f CPU seconds)\n", frames, cpu_seconds);
    return rows;
}

/* Without an output it only names what it would remove. */
static stbc_status prune_file(const char *path, output_file *output, stbc_error *error)
{
    results *all = NULL, *removed = NULL;
    stbc_status status = results_load(&all, path, error);
    if (status == STBC_OK)
        status = results_prune(all, &removed, error);
    size_t rows = 0;
    for (size_t c = 0; status == STBC_OK && c < removed->curve_count; c++)
        rows += name_rows(&removed->curves[c], !has_label(all, removed->curves[c].label));
    if (status == STBC_OK && (fflush(stdout) != 0 || ferror(stdout)))
        status = stbc_fail(error, STBC_ERROR_SYSTEM, "nothing is removed that cannot be named");
    if (status == STBC_OK && output && rows > 0)
        status = results_save(all, output, error);
    if (status == STBC_OK && rows > 0)
        fprintf(stderr, "stbcsim: %s these %zu point(s) from %s\n",
                output ? "removed" : "would remove", rows, path);
    else if (status == STBC_OK)
        fprintf(stderr, "stbcsim: nothing to remove: every point of %s is listed\n", path);
    results_destroy(removed);
    results_destroy(all);
    return status;
}

static stbc_status lock_and_prune(const char *path, stbc_error *error)
{
    /* Taking the lock would make the folders of a mistyped path. */
    if (access(path, F_OK) != 0 && errno == ENOENT)
        return stbc_fail(error, STBC_ERROR_INPUT, "%s: %s", path, strerror(errno));
    output_file *output = NULL;
    stbc_status status = output_open(&output, path, error);
    if (status == STBC_OK)
        status = prune_file(path, output, error);
    output_close(output);
    return status;
}

static int prune(int argc, char **argv)
{
    bool dry_run = false;
    const cli_option options[] = {{"dry-run", 'n', .flag = &dry_run}};
    cli_operands files = {"results file", .least = 1, .most = 1};
    stbc_error error;
    stbc_status status = cli_parse(argc, argv, options, STBC_COUNT(options), &files, &error);
    if (status == STBC_OK)
        status = dry_run ? prune_file(files.items[0], NULL, &error)
                         : lock_and_prune(files.items[0], &error);
    return cli_report(status, &error);
}

const cli_command cli_prune = {
    "prune",
    "Remove the results that the campaign no longer lists",
    "Usage: stbcsim prune FILE.h5 [--dry-run]\n"
    "\n"
    "  -n, --dry-run  Only name what would be removed\n"
    "\n"
    "Names the curves and points that the campaign which ran last does not list, and then removes\n"
    "them for good. `stbcsim-plot --current` leaves them out of a figure and keeps them.\n"
    "\n"
    "Example:\n"
    "  stbcsim prune results.h5 --dry-run\n",
    prune,
};
