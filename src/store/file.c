#include "store/file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "store/curve_group.h"
#include "store/h5_image.h"

static const char format_name[] = "stbcsim-results";

#define AT(member) offsetof(results_run, member)

static hid_t run_type(h5_io *io)
{
    const results_run *run = NULL;
    const h5_member members[] = {
        {"started", AT(started), h5_text_type(io, sizeof run->started)},
        {"version", AT(version), h5_text_type(io, sizeof run->version)},
        {"hosts", AT(hosts), h5_text_type(io, sizeof run->hosts)},
        {"vector_path", AT(vector_path), h5_text_type(io, sizeof run->vector_path)},
        {"slurm_job_id", AT(slurm_job_id), h5_text_type(io, sizeof run->slurm_job_id)},
        {"seed", AT(seed), H5Tcopy(H5T_NATIVE_UINT64)},
        {"ranks", AT(ranks), H5Tcopy(H5T_NATIVE_UINT64)},
        {"wall_seconds", AT(wall_seconds), H5Tcopy(H5T_NATIVE_DOUBLE)},
    };
    const hid_t type = h5_compound_type(io, sizeof *run, members, STBC_COUNT(members));
    for (size_t i = 0; i < STBC_COUNT(members); i++)
        h5_close(members[i].type);
    return type;
}

static void write_content(h5_io *io, hid_t file, const results *all)
{
    int64_t version = RESULTS_FORMAT_VERSION;
    h5_text(io, file, "format", &(char *){(char *)format_name});
    h5_attribute(io, file, "format_version", H5T_NATIVE_INT64, 0, &version);
    h5_text(io, file, "program_version", &(char *){STBC_VERSION});
    h5_text(io, file, "campaign", &(char *){all->campaign_text ? all->campaign_text : ""});

    const h5_dataset runs = {"runs", run_type(io), 1, {all->run_count}, .checksum = true};
    h5_write(io, file, &runs, all->runs);
    h5_close(runs.type);

    const hid_t curves = H5Gcreate2(file, "curves", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    h5_require(io, curves >= 0, "curves");
    for (size_t c = 0; c < all->curve_count && io->status == STBC_OK; c++)
        curve_group_write(io, curves, &all->curves[c], c);
    h5_close(curves);
}

stbc_status results_save(const results *all, output_file *output, stbc_error *error)
{
    h5_io io = h5_begin(true, error);
    h5_image image = {0};
    const hid_t file = h5_image_create(&io, &image);
    write_content(&io, file, all);
    h5_image_finish(&io, file, &image);
    stbc_status status = h5_end(&io);
    if (status == STBC_OK)
        status = output_replace(output, image.bytes, image.size, error);
    else
        stbc_error_prefix(error, "cannot write %s: ", output_path(output));
    free(image.bytes);
    return status;
}

/* Tells apart the reasons for which HDF5 would not open the file. */
static stbc_status check_signature(const char *path, stbc_error *error)
{
    static const char signature[8] = {'\x89', 'H', 'D', 'F', '\r', '\n', '\x1a', '\n'};
    struct stat state;
    if (stat(path, &state) == 0 && !S_ISREG(state.st_mode))
        return stbc_fail(error, STBC_ERROR_INPUT, "not a results file: it is %s",
                         S_ISDIR(state.st_mode) ? "a folder" : "not a regular file");
    FILE *file = fopen(path, "rb");
    if (!file)
        return stbc_fail(error, STBC_ERROR_INPUT, "%s", strerror(errno));
    char start[sizeof signature];
    const size_t length = fread(start, 1, sizeof start, file);
    fclose(file);
    if (length == 0)
        return stbc_fail(error, STBC_ERROR_INPUT, "the file is empty");
    if (memcmp(start, signature, length) != 0)
        return stbc_fail(error, STBC_ERROR_INPUT, "not a results file: it is not HDF5");
    return STBC_OK;
}

static stbc_status check_format(hid_t file, stbc_error *error)
{
    h5_io io = {0}; /* its failures need other words */
    int64_t version = 0;
    char format[sizeof format_name] = "";
    h5_attribute(&io, file, "format_version", H5T_NATIVE_INT64, 0, &version);
    h5_short_text(&io, file, "format", format, sizeof format);
    if (version > RESULTS_FORMAT_VERSION)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "its format_version %" PRId64
                         " is newer than the %d that stbcsim %s reads",
                         version, RESULTS_FORMAT_VERSION, STBC_VERSION);
    if (version < 1 || strcmp(format, format_name) != 0)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "not a results file: it is HDF5, but stbcsim did not write it");
    return STBC_OK;
}

#define TERMINATE(text) ((text)[sizeof(text) - 1] = '\0')

static void read_runs(h5_io *io, hid_t file, results *all)
{
    h5_dataset runs = {"runs", run_type(io), .rank = 1};
    all->runs = h5_read(io, file, &runs);
    all->run_count = all->runs ? runs.shape[0] : 0;
    h5_close(runs.type);
    for (size_t r = 0; r < all->run_count; r++) {
        TERMINATE(all->runs[r].started);
        TERMINATE(all->runs[r].version);
        TERMINATE(all->runs[r].hosts);
        TERMINATE(all->runs[r].vector_path);
        TERMINATE(all->runs[r].slurm_job_id);
    }
}

typedef struct {
    h5_io *io;
    results *all;
    size_t seen;
} reading;

static herr_t read_curve(hid_t parent, const char *name, const H5L_info_t *link, void *argument)
{
    (void)link;
    reading *state = argument;
    if (state->seen++ == state->all->curve_count)
        return -1;
    curve_group_read(state->io, parent, name, state->all->curves, state->all->curve_count);
    return state->io->status == STBC_OK ? 0 : -1;
}

static void read_curves(h5_io *io, hid_t file, results *all)
{
    const hid_t group = H5Gopen2(file, "curves", H5P_DEFAULT);
    H5G_info_t info = {0};
    h5_require(io, H5Gget_info(group, &info) >= 0, "curves");
    all->curves = h5_allocate(io, info.nlinks, sizeof *all->curves);
    if (all->curves) {
        all->curve_count = info.nlinks;
        reading state = {io, all, 0};
        const herr_t end = H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, NULL, read_curve, &state);
        h5_require(io, end >= 0 && state.seen == all->curve_count, "curves");
    }
    h5_close(group);
}

static stbc_status read_content(results *all, const char *path, stbc_error *error)
{
    h5_io io = h5_begin(false, error);
    const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, io.access);
    if (io.status == STBC_OK)
        io.status = file < 0
                        ? stbc_fail(error, STBC_ERROR_INPUT, "the file is truncated or damaged")
                        : check_format(file, error);
    h5_text(&io, file, "campaign", &all->campaign_text);
    read_runs(&io, file, all);
    read_curves(&io, file, all);
    h5_close(file);
    return h5_end(&io);
}

stbc_status results_load(results **loaded, const char *path, stbc_error *error)
{
    stbc_status status = results_create(loaded, error);
    if (status == STBC_OK)
        status = check_signature(path, error);
    if (status == STBC_OK)
        status = read_content(*loaded, path, error);
    if (status != STBC_OK) {
        stbc_error_prefix(error, "%s: ", path);
        results_destroy(*loaded);
        *loaded = NULL;
    }
    return status;
}

stbc_status results_load_or_start(results **loaded, const output_file *output, bool fresh,
                                  stbc_error *error)
{
    if (fresh || !output_exists(output))
        return results_create(loaded, error);
    const stbc_status status = results_load(loaded, output_path(output), error);
    if (status == STBC_ERROR_INPUT && error) {
        const stbc_error cause = *error;
        stbc_error_set(error,
                       "%s. It is left as it is; choose another output, or --fresh to replace it",
                       cause.message);
    }
    return status;
}
