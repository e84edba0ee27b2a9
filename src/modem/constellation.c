#include "modem/constellation.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/names.h"

static int gray(int index)
{
    return index ^ (index >> 1);
}

/* 8x4 Gray-labelled points, whose two outer columns then move above and below. No labelling of
 * the cross is Gray; in this one, neighbours differ in 1.15 bits on average. */
static void place_cross(stbc_complex *points)
{
    for (int column = 0; column < 8; column++)
        for (int row = 0; row < 4; row++) {
            double re = 2 * column - 7, im = 2 * row - 3;
            if (fabs(re) == 7) {
                re = copysign(4 - fabs(im), re);
                im = copysign(5, im);
            }
            points[gray(column) << 2 | gray(row)] = stbc_cartesian(re, im);
        }
}

static void place_8psk(stbc_complex *points)
{
    const double r = M_SQRT1_2, cosine[8] = {1, r, 0, -r, -1, -r, 0, r};
    for (int i = 0; i < 8; i++)
        points[gray(i)] = stbc_cartesian(cosine[i], cosine[(i + 6) % 8]);
}

static void place_grid(int levels, int size, stbc_complex *points)
{
    const int rows = size / levels;
    for (int column = 0; column < levels; column++)
        for (int row = 0; row < rows; row++)
            points[gray(column) * rows + gray(row)] =
                stbc_cartesian(2 * column + 1 - levels, 2 * row + 1 - rows);
}

static const struct {
    const char *name, *aliases[2];
    int size, levels;
    void (*place)(stbc_complex *points); /* for those off the grid */
} builtins[] = {
    {"bpsk", {"2psk", "psk2"}, 2, 2, NULL},   {"qpsk", {"4qam", "4psk"}, 4, 2, NULL},
    {"8psk", {"psk8"}, 8, 0, place_8psk},     {"16qam", {"qam16"}, 16, 4, NULL},
    {"32qam", {"qam32"}, 32, 0, place_cross}, {"64qam", {"qam64"}, 64, 8, NULL},
    {"256qam", {"qam256"}, 256, 16, NULL},
};

stbc_status stbc_constellation_create_builtin(stbc_constellation **constellation, const char *name,
                                              stbc_error *error)
{
    *constellation = NULL;
    const char *names[STBC_COUNT(builtins)];
    for (size_t i = 0; i < STBC_COUNT(builtins); i++) {
        names[i] = builtins[i].name;
        for (size_t a = 0; a < STBC_COUNT(builtins[i].aliases) && builtins[i].aliases[a]; a++)
            if (stbc_names_match(name, builtins[i].aliases[a]))
                name = names[i];
    }
    size_t index;
    if (stbc_name_lookup("modulation", name, names, STBC_COUNT(names), &index, error))
        return STBC_ERROR_INPUT;

    stbc_complex points[STBC_MAX_POINTS];
    if (builtins[index].place)
        builtins[index].place(points);
    else
        place_grid(builtins[index].levels, builtins[index].size, points);
    return stbc_constellation_create(constellation, names[index], builtins[index].size, points,
                                     error);
}

static stbc_status check_points(const stbc_constellation *constellation, stbc_error *error)
{
    const double energy = stbc_constellation_energy(constellation);
    if (!(energy < 1e100) || (energy > 0 && energy < 1e-100))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the points must be finite, and between 1e-50 and 1e50 in size");
    for (int i = 0; i < constellation->size; i++)
        for (int j = 0; j < i; j++)
            if (stbc_abs2(constellation->points[i] - constellation->points[j]) <= 1e-10 * energy)
                return stbc_fail(error, STBC_ERROR_INPUT,
                                 "the points with labels %d and %d coincide", j, i);
    return STBC_OK;
}

static void recognise_grid(stbc_constellation *constellation)
{
    const int size = constellation->size;
    constellation->axes = 1;
    for (int i = 0; i < size; i++)
        if (cimag(constellation->points[i]) != 0)
            constellation->axes = 2;

    const int levels = 1 << (constellation->bits / constellation->axes);
    if (levels > STBC_MAX_LEVELS || constellation->bits % constellation->axes != 0)
        return;
    stbc_complex grid[STBC_MAX_POINTS];
    place_grid(levels, size, grid);
    for (int i = 0; i < size; i++)
        if (constellation->points[i] != grid[i])
            return;
    constellation->levels = levels;
}

stbc_status stbc_constellation_create(stbc_constellation **constellation, const char *name,
                                      int size, const stbc_complex *points, stbc_error *error)
{
    *constellation = NULL;
    if (size < 2 || size > STBC_MAX_POINTS || (size & (size - 1)) != 0)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "a constellation has 2, 4, 8, ... or %d points, not %d", STBC_MAX_POINTS,
                         size);
    if (strlen(name) >= STBC_NAME_SIZE)
        return stbc_fail(error, STBC_ERROR_INPUT, "a constellation's name has at most %d bytes",
                         STBC_NAME_SIZE - 1);

    stbc_constellation *made = calloc(1, sizeof *made + sizeof *points * (size_t)size);
    if (!made)
        return stbc_out_of_memory(error);
    snprintf(made->name, sizeof made->name, "%s", name);
    made->size = size;
    made->bits = __builtin_ctz((unsigned)size);
    memcpy(made->points, points, sizeof *points * (size_t)size);
    recognise_grid(made);

    const stbc_status status = check_points(made, error);
    if (status == STBC_OK)
        *constellation = made;
    else
        free(made);
    return status;
}

size_t stbc_constellation_bytes(const stbc_constellation *constellation)
{
    return sizeof *constellation + sizeof(stbc_complex) * (size_t)constellation->size;
}

stbc_constellation *stbc_constellation_copy(const stbc_constellation *constellation)
{
    const size_t bytes = stbc_constellation_bytes(constellation);
    stbc_constellation *copy = malloc(bytes);
    return copy ? memcpy(copy, constellation, bytes) : NULL;
}

void stbc_constellation_destroy(stbc_constellation *constellation)
{
    free(constellation);
}

int stbc_constellation_size(const stbc_constellation *constellation)
{
    return constellation->size;
}

const stbc_complex *stbc_constellation_points(const stbc_constellation *constellation)
{
    return constellation->points;
}

double stbc_constellation_energy(const stbc_constellation *constellation)
{
    double sum = 0;
    for (int i = 0; i < constellation->size; i++)
        sum += stbc_abs2(constellation->points[i]);
    return sum / constellation->size;
}

static int nearest_level(int levels, double x)
{
    const double position = (x + levels) / 2;
    if (!(position > 0))
        return 0;
    return position < levels ? (int)position : levels - 1;
}

int stbc_constellation_nearest(const stbc_constellation *constellation, stbc_complex z)
{
    const int levels = constellation->levels;
    if (levels) {
        const int rows = constellation->size / levels;
        return gray(nearest_level(levels, creal(z))) * rows + gray(nearest_level(rows, cimag(z)));
    }
    int nearest = 0;
    double least = INFINITY;
    for (int i = 0; i < constellation->size; i++) {
        const double distance = stbc_abs2(z - constellation->points[i]);
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}
