#include "store/curve_group.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "link/settings.h"
#include "random/stream.h"
#include "store/curve.h"
#include "store/h5_heap.h"
#include "store/h5_image.h"
#include "store/rows.h"
#include "store/settings.h"

/* The attributes that are not plain members of the curve. */
typedef struct {
    uint64_t index;
    int own_label, tx_antennas, time_slots, symbols;
    char code[STBC_NAME_SIZE], code_parameters[STBC_NAME_SIZE], modulation[STBC_NAME_SIZE];
} description;

static void transfer_attributes(h5_io *io, hid_t group, results_curve *curve, description *about)
{
    const hid_t small = H5T_NATIVE_INT, count = H5T_NATIVE_UINT64, real = H5T_NATIVE_DOUBLE;
    h5_attribute(io, group, "index", count, 0, &about->index);
    h5_text(io, group, "label", &curve->label);
    h5_attribute(io, group, "own_label", small, 0, &about->own_label);
    h5_short_text(io, group, "code", about->code, STBC_NAME_SIZE);
    h5_short_text(io, group, "code_parameters", about->code_parameters, STBC_NAME_SIZE);
    h5_attribute(io, group, "tx_antennas", small, 0, &about->tx_antennas);
    h5_attribute(io, group, "time_slots", small, 0, &about->time_slots);
    h5_attribute(io, group, "symbols", small, 0, &about->symbols);
    h5_short_text(io, group, "modulation", about->modulation, STBC_NAME_SIZE);
    h5_require(io, about->tx_antennas >= 1 && about->tx_antennas <= STBC_MAX_TX, "tx_antennas");
    settings_transfer(io, group, &curve->link, about->tx_antennas);
    h5_attribute(io, group, "stop_frame_errors", count, 0, &curve->stop.frame_errors);
    h5_attribute(io, group, "stop_precision", real, 0, &curve->stop.precision);
    h5_attribute(io, group, "stop_max_frames", count, 0, &curve->stop.max_frames);
    h5_attribute(io, group, "min_ber", real, 0, &curve->min_ber);
    h5_short_text(io, group, "stream", curve->stream, sizeof curve->stream);
    h5_attribute(io, group, "fingerprint", count, 0, &curve->fingerprint);
    if (io->writing || h5_has_attribute(io, group, "revision"))
        h5_attribute(io, group, "revision", small, 0, &curve->revision);
}

#define AT(member) offsetof(results_point, member)

/* What every file has; the members and sums after these are optional. */
enum { FIRST_MEMBERS = 16, FIRST_SUMS = 7 };

static hid_t tally_type(h5_io *io)
{
    static_assert(STBC_KEPT_FAILURES == 8 && (int)STBC_SUM_SER_SQUARED == FIRST_SUMS &&
                      STBC_STOP_UNRELIABLE == 4,
                  "format 1 fixes these: a change needs a new format_version");
    static_assert(sizeof(stbc_stop_reason) == sizeof(unsigned) && sizeof(bool) == 1,
                  "points are read in place");
    const hid_t count = H5T_NATIVE_UINT64, real = H5T_NATIVE_DOUBLE;
    const hid_t failures = H5Tarray_create2(count, 1, (hsize_t[]){STBC_KEPT_FAILURES});
    const hid_t sums = H5Tarray_create2(count, 2, (hsize_t[]){FIRST_SUMS, 2});
    const hid_t sum = H5Tarray_create2(count, 1, (hsize_t[]){2});
    const h5_member members[] = {
        {"snr_microdb", AT(snr_id), H5T_NATIVE_INT32},
        {"seed", AT(seed), count},
        {"frames", AT(tally.frames), count},
        {"frame_errors", AT(tally.frame_errors), count},
        {"symbol_errors", AT(tally.symbol_errors), count},
        {"bit_errors", AT(tally.bit_errors), count},
        {"bit_errors_squared", AT(tally.bit_errors_squared), count},
        {"nodes", AT(tally.nodes), count},
        {"failed_frames", AT(tally.failed_frames), failures},
        {"cpu_seconds", AT(tally.cpu_seconds), real},
        {"score_unit", AT(tally.score_unit), real},
        {"largest_ber_score", AT(tally.largest_ber_score), real},
        {"sums", AT(tally.sums), sums},
        {"stop", AT(stop), H5T_NATIVE_UINT},
        {"skipped", AT(skipped), H5T_NATIVE_UINT8},
        {"listed", AT(listed), H5T_NATIVE_UINT8},
        {"symbol_errors_squared", AT(tally.symbol_errors_squared), count},
        {"ser_squared_sum", AT(tally.sums[STBC_SUM_SER_SQUARED]), sum},
        {"unmet_score", AT(tally.unmet_score), real},
        {"iterations", AT(tally.iterations), count},
        {"undetected_errors", AT(tally.undetected_errors), count},
    };
    const hid_t type = h5_compound_type(io, sizeof(results_point), members, STBC_COUNT(members));
    h5_close(sum);
    h5_close(sums);
    h5_close(failures);
    return type;
}

/* HDF5 reads "/" as a path and "." as the group itself. The caller frees the name. */
static char *group_name(h5_io *io, const char *label)
{
    const size_t size = 3 * strlen(label) + sizeof "%";
    char *name = h5_allocate(io, size, 1);
    if (!name)
        return NULL;
    name[0] = '%'; /* the name of an empty label */
    for (size_t i = 0, used = 0; label[i]; i++) {
        const bool special = label[i] == '%' || label[i] == '/' || (label[i] == '.' && i == 0);
        used += (size_t)snprintf(name + used, size - used, special ? "%%%02X" : "%c", label[i]);
    }
    return name;
}

static hid_t create_group(h5_io *io, hid_t parent, const char *label)
{
    char *name = group_name(io, label);
    const hid_t list = H5Pcreate(H5P_LINK_CREATE);
    hid_t group = -1;
    if (name && H5Pset_char_encoding(list, H5T_CSET_UTF8) >= 0)
        group = H5Gcreate2(parent, name, list, io->group, H5P_DEFAULT);
    h5_require(io, group >= 0, label);
    h5_close(list);
    free(name);
    return group;
}

static void write_column(h5_io *io, hid_t group, const results_column *column,
                         const results_row *rows, size_t count)
{
    const bool is_text = column->type == RESULTS_TEXT || column->type == RESULTS_TEXT_ARRAY;
    size_t width = is_text ? 1 : sizeof(uint64_t);
    if (is_text && io->image->mode != H5_IMAGE_TIGHT)
        width = column->type == RESULTS_TEXT ? RESULTS_WORD_SIZE : RESULTS_TEXT_ARRAY_SIZE;
    for (size_t r = 0; is_text && r < count; r++) {
        const size_t size = strlen(results_cell(&rows[r], column)) + 1;
        width = size > width ? size : width;
    }
    char *values = h5_allocate(io, count, width);
    for (size_t r = 0; values && r < count; r++) {
        const void *cell = results_cell(&rows[r], column);
        memcpy(values + r * width, cell, is_text ? strlen(cell) + 1 : width);
    }
    h5_dataset set = {column->name, .rank = 1, .shape = {count}, .live = true};
    if (io->image->mode == H5_IMAGE_REFRESHED) {
        h5_image_overwrite(io, &set, values, count * width); /* making the type would take longer */
    } else {
        const hid_t number = column->type == RESULTS_COUNT ? H5T_NATIVE_UINT64 : H5T_NATIVE_DOUBLE;
        set.type = is_text ? h5_text_type(io, width) : H5Tcopy(number);
        h5_write(io, group, &set, values);
        h5_close(set.type);
    }
    free(values);
}

static void write_columns(h5_io *io, hid_t group, const results_curve *curve)
{
    results_row *rows = h5_allocate(io, curve->point_count, sizeof *rows);
    if (!rows)
        return;
    results_cursor cursor;
    results_cursor_start(&cursor, curve);
    size_t count = 0;
    while (results_next_row(&cursor, &rows[count]))
        count++;
    for (const results_column *column = results_columns; column->name; column++)
        write_column(io, group, column, rows, count);
    free(rows);
}

static void write_link(h5_io *io, hid_t group, const stbc_link *link)
{
    const stbc_code *code = link->code;
    const hid_t type = h5_complex_type(io);
    const h5_dataset weights = {"weights",
                                type,
                                3,
                                {2 * code->symbols, code->tx_antennas, code->time_slots},
                                .checksum = true};
    const h5_dataset points = {
        "constellation", type, 1, {link->constellation->size}, .checksum = true};
    h5_write(io, group, &weights, code->weights);
    h5_write(io, group, &points, link->constellation->points);
    h5_close(type);
}

void curve_group_write_counts(h5_io *io, hid_t group, const results_curve *curve)
{
    const h5_dataset tallies = {"tallies",        tally_type(io), 1, {curve->point_count},
                                .checksum = true, .live = true};
    h5_image *image = io->image;
    const size_t changes = image->changes;
    h5_write(io, group, &tallies, curve->points);
    h5_close(tallies.type);
    if (image->mode != H5_IMAGE_REFRESHED || image->changes != changes) {
        write_columns(io, group, curve);
        return;
    }
    /* The columns follow from the tallies, and have one place each. */
    for (const results_column *column = results_columns; column->name; column++)
        image->next_place++;
}

void curve_group_write(h5_io *io, hid_t parent, const results_curve *curve, size_t index)
{
    const stbc_code *code = curve->link.code;
    description about = {.index = index,
                         .own_label = curve->own_label,
                         .tx_antennas = code->tx_antennas,
                         .time_slots = code->time_slots,
                         .symbols = code->symbols};
    memcpy(about.code, code->name, STBC_NAME_SIZE);
    memcpy(about.code_parameters, code->parameters, STBC_NAME_SIZE);
    memcpy(about.modulation, curve->link.constellation->name, STBC_NAME_SIZE);
    results_curve members = *curve;

    const hid_t group = create_group(io, parent, curve->label);
    transfer_attributes(io, group, &members, &about);
    write_link(io, group, &curve->link);
    curve_group_write_counts(io, group, curve);
    h5_close(group);
}

static void read_code(h5_io *io, hid_t group, const description *about, stbc_code **code)
{
    h5_dataset set = {"weights", h5_complex_type(io), .rank = 3};
    stbc_complex *weights = h5_read(io, group, &set);
    if (h5_require(io,
                   set.shape[0] == 2 * (hsize_t)about->symbols &&
                       set.shape[1] == (hsize_t)about->tx_antennas &&
                       set.shape[2] == (hsize_t)about->time_slots,
                   set.name))
        io->status = stbc_code_create(code, about->code, about->tx_antennas, about->time_slots,
                                      about->symbols, weights, io->error);
    if (*code)
        memcpy((*code)->parameters, about->code_parameters, STBC_NAME_SIZE);
    free(weights);
    h5_close(set.type);
}

static void read_constellation(h5_io *io, hid_t group, const description *about,
                               stbc_constellation **constellation)
{
    h5_dataset set = {"constellation", h5_complex_type(io), .rank = 1};
    stbc_complex *points = h5_read(io, group, &set);
    if (h5_require(io, set.shape[0] <= STBC_MAX_POINTS, set.name))
        io->status = stbc_constellation_create(constellation, about->modulation, (int)set.shape[0],
                                               points, io->error);
    free(points);
    h5_close(set.type);
}

static bool is_flag(const bool *flag)
{
    return *(const unsigned char *)flag <= 1;
}

static bool is_valid(const results_point *point)
{
    const stbc_tally *tally = &point->tally;
    return point->stop <= STBC_STOP_UNRELIABLE && is_flag(&point->skipped) &&
           is_flag(&point->listed) && tally->frame_errors <= tally->frames &&
           tally->score_unit >= 0;
}

static void read_tallies(h5_io *io, hid_t group, results_curve *curve)
{
    h5_dataset set = {"tallies", tally_type(io), .rank = 1, .required_members = FIRST_MEMBERS};
    results_point *points = curve->points = h5_read(io, group, &set);
    curve->point_count = points ? set.shape[0] : 0;
    h5_require(io, curve->point_count > 0, set.name);
    for (size_t p = 0; p < curve->point_count; p++)
        h5_require(io,
                   is_valid(&points[p]) &&
                       (p == 0 || curve_compare_points(&points[p - 1], &points[p]) < 0),
                   set.name);
    for (size_t p = 0; p < curve->point_count && io->status == STBC_OK; p++)
        if (points[p].tally.symbol_errors_squared == 0 && points[p].tally.symbol_errors > 0)
            stbc_tally_bound_symbol_squares(&points[p].tally, &curve->link);
    h5_close(set.type);
}

/* The fingerprint keeps a setting that only a later release knows from being dropped, and shows
 * damage to the settings. That of other streams cannot be computed here, and must not fit. */
static void check_settings(h5_io *io, const results_curve *curve)
{
    const stbc_link *link = &curve->link;
    if (!h5_require(io, link->rx_antennas >= 1 && link->rx_antennas <= STBC_MAX_RX, "rx_antennas"))
        return;
    if ((strcmp(curve->stream, STBC_STREAM_DEFINITION) == 0) !=
        campaign_fingerprint_fits(curve->fingerprint, curve->revision, link))
        io->status = stbc_fail(io->error, STBC_ERROR_INPUT,
                               "the settings of \"%s\" do not match its fingerprint: the file is "
                               "damaged, or needs a newer release",
                               curve->label);
}

void curve_group_read(h5_io *io, hid_t parent, const char *name, results_curve *curves,
                      size_t count)
{
    results_curve curve = {.link = stbc_link_defaults()};
    description about = {0};
    const hid_t group = H5Gopen2(parent, name, H5P_DEFAULT);
    h5_require(io, group >= 0, name);
    transfer_attributes(io, group, &curve, &about);
    curve.own_label = about.own_label;
    h5_heap_compare(io, group, "label", curve.label);
    h5_heap_compare(io, group, "code", about.code);
    h5_heap_compare(io, group, "code_parameters", about.code_parameters);
    h5_heap_compare(io, group, "modulation", about.modulation);
    read_code(io, group, &about, &curve.link.code);
    read_constellation(io, group, &about, &curve.link.constellation);
    read_tallies(io, group, &curve);
    check_settings(io, &curve);
    h5_close(group);

    /* The indices may have gaps or repeats, where a user has removed or copied in a group. */
    size_t place = about.index % count;
    while (curves[place].label)
        place = (place + 1) % count;
    curves[place] = curve;
}
