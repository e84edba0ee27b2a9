#include "modem/constellation.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

void stbc_place_grid(int levels, int size, stbc_complex *points)
{
    const int rows = size / levels;
    for (int column = 0; column < levels; column++)
        for (int row = 0; row < rows; row++)
            points[stbc_gray(column) * rows + stbc_gray(row)] =
                stbc_cartesian(2 * column + 1 - levels, 2 * row + 1 - rows);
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
    stbc_place_grid(levels, size, grid);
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
        return stbc_gray(nearest_level(levels, creal(z))) * rows +
               stbc_gray(nearest_level(rows, cimag(z)));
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
