#include "store/file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/append.h"
#include "store/curve_group.h"
#include "store/disk.h"
#include "store/h5_heap.h"
#include "store/h5_image.h"
#include "store/seal.h"

static const char hdf5_signature[] = "\x89HDF\r\n\x1a\n";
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

static void write_runs(h5_io *io, hid_t file, const results *all)
{
    const h5_dataset runs = {"runs",           run_type(io),     1,
                             {all->run_count}, .checksum = true, .live = true};
    h5_write(io, file, &runs, all->runs);
    h5_close(runs.type);
}

static void write_content(h5_io *io, hid_t file, const results *all)
{
    int64_t version = RESULTS_FORMAT_VERSION;
    h5_text(io, file, "format", &(char *){(char *)format_name});
    h5_attribute(io, file, "format_version", H5T_NATIVE_INT64, 0, &version);
    h5_text(io, file, "program_version", &(char *){STBC_VERSION});
    h5_text(io, file, "campaign", &(char *){all->campaign_text ? all->campaign_text : ""});
    write_runs(io, file, all);

    const hid_t curves = H5Gcreate2(file, "curves", H5P_DEFAULT, io->group, H5P_DEFAULT);
    h5_require(io, curves >= 0, "curves");
    for (size_t c = 0; c < all->curve_count && io->status == STBC_OK; c++)
        curve_group_write(io, curves, &all->curves[c], c);
    h5_close(curves);
}

static stbc_status build(h5_image *image, h5_image_mode mode, const results *all, stbc_error *error)
{
    h5_image_release(image);
    image->mode = mode;
    h5_io io = h5_begin(image, true, error);
    const hid_t file = h5_image_create(&io);
    write_content(&io, file, all);
    h5_image_finish(&io, file);
    const stbc_status status = h5_end(&io);
    if (status != STBC_OK)
        h5_image_release(image);
    return status;
}

/* False if the counts no longer fit, as when a point has got a row of its own. */
static bool refresh(h5_image *image, const results *all)
{
    image->mode = H5_IMAGE_REFRESHED;
    image->next_place = 0;
    h5_io io = h5_begin(image, true, NULL);
    write_runs(&io, -1, all);
    for (size_t c = 0; c < all->curve_count && io.status == STBC_OK; c++)
        curve_group_write_counts(&io, -1, &all->curves[c]);
    return h5_end(&io) == STBC_OK && image->next_place == image->place_count;
}

static stbc_status save(h5_image *image, h5_image_mode mode, const results *all,
                        output_file *output, stbc_error *error)
{
    const stbc_status status =
        image->bytes && refresh(image, all) ? STBC_OK : build(image, mode, all, error);
    if (status != STBC_OK) {
        stbc_error_prefix(error, "cannot write %s: ", output_path(output));
        return status;
    }
    seal_append(image->bytes, image->size);
    return output_replace(output, image->bytes, image->size + SEAL_SIZE, error);
}

stbc_status results_save(const results *all, output_file *output, stbc_error *error)
{
    h5_image image = {0};
    const stbc_status status = save(&image, H5_IMAGE_TIGHT, all, output, error);
    h5_image_release(&image);
    return status;
}

stbc_status results_checkpoint(results_image **image, const results *all, output_file *output,
                               stbc_error *error)
{
    if (!*image)
        *image = calloc(1, sizeof **image);
    return *image ? save(*image, H5_IMAGE_ROOMY, all, output, error) : stbc_out_of_memory(error);
}

void results_image_destroy(results_image *image)
{
    if (image)
        h5_image_release(image);
    free(image);
}

/* Tells apart the reasons for which HDF5 would not open the file, or must not. */
static stbc_status check_bytes(h5_image *image, stbc_error *error)
{
    const size_t length = strlen(hdf5_signature);
    if (image->size == 0)
        return stbc_fail(error, STBC_ERROR_INPUT, "the file is empty");
    if (memcmp(image->bytes, hdf5_signature, image->size < length ? image->size : length) != 0)
        return stbc_fail(error, STBC_ERROR_INPUT, "not a results file: it is not HDF5");
    const seal_state seal = seal_check(image->bytes, image->size);
    if (seal == SEAL_BROKEN)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the file is truncated or damaged: it does not match its checksum");
    image->sealed = seal == SEAL_GOOD;
    return STBC_OK;
}

static stbc_status check_format(h5_io *io, hid_t file, stbc_error *error)
{
    int64_t version = 0;
    char format[sizeof format_name] = "";
    h5_attribute(io, file, "format_version", H5T_NATIVE_INT64, 0, &version);
    h5_short_text(io, file, "format", format, sizeof format);
    if (version > RESULTS_FORMAT_VERSION)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "its format_version %" PRId64
                         " is newer than the %d that stbcsim %s reads",
                         version, RESULTS_FORMAT_VERSION, STBC_VERSION);
    if (version < 1 || strcmp(format, format_name) != 0)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "not a results file: it is HDF5, but stbcsim did not write it, or its "
                         "start is damaged");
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

static stbc_status read_content(results *all, h5_image *image, stbc_error *error)
{
    h5_io io = h5_begin(image, false, error);
    const hid_t file = h5_image_open(&io);
    if (io.status == STBC_OK)
        io.status = file < 0
                        ? stbc_fail(error, STBC_ERROR_INPUT, "the file is truncated or damaged")
                        : check_format(&io, file, error);
    char *writer = NULL; /* read only so that every text has been */
    if (h5_has_attribute(&io, file, "program_version"))
        h5_text(&io, file, "program_version", &writer);
    free(writer);
    h5_text(&io, file, "campaign", &all->campaign_text);
    read_runs(&io, file, all);
    read_curves(&io, file, all);
    h5_heap_judge(&io);
    h5_close(file);
    return h5_end(&io);
}

/* `advice` ends the message about a file that could be read, but not used. */
static stbc_status load(results **loaded, const char *path, const char *advice, stbc_error *error)
{
    disk_content content = {0};
    stbc_status status = results_create(loaded, error);
    if (status == STBC_OK)
        status = disk_read(path, hdf5_signature, &content, error);
    if (status == STBC_OK) {
        h5_image image = {.bytes = content.bytes, .size = content.size};
        status = check_bytes(&image, error);
        if (status == STBC_OK)
            status = read_content(*loaded, &image, error);
        if (status == STBC_ERROR_INPUT && error)
            stbc_append(error->message, sizeof error->message, "%s", advice);
    }
    free(content.bytes);
    if (status != STBC_OK) {
        stbc_error_prefix(error, "%s: ", path);
        results_destroy(*loaded);
        *loaded = NULL;
    }
    return status;
}

stbc_status results_load(results **loaded, const char *path, stbc_error *error)
{
    return load(loaded, path, "", error);
}

stbc_status results_load_or_start(results **loaded, const output_file *output, bool fresh,
                                  stbc_error *error)
{
    if (fresh || !output_exists(output))
        return results_create(loaded, error);
    return load(loaded, output_path(output),
                ". It is left as it is; choose another output, or --fresh to replace it", error);
}
