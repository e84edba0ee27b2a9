/* The constellations that have a name; docs/conventions.md describes them. */
#include <math.h>

#include "base/names.h"
#include "modem/constellation.h"

/* e^(2 pi j turn/parts), with the axes and the diagonals exact, and mirror images equal. */
static stbc_complex phasor(int turn, int parts)
{
    const int eighths = (turn % parts + parts) % parts * 8, quadrant = eighths / (2 * parts);
    const int within = eighths % (2 * parts);
    const double re = within == parts ? M_SQRT1_2 : sin(M_PI_4 * (2 * parts - within) / parts);
    const double im = within == parts ? M_SQRT1_2 : sin(M_PI_4 * within / parts);
    const double cosine[] = {re, 0 - im, 0 - re, im};
    return stbc_cartesian(cosine[quadrant], cosine[(quadrant + 3) % 4]);
}

static void place_psk(int size, stbc_complex *points)
{
    for (int i = 0; i < size; i++)
        points[stbc_gray(i)] = phasor(i, size);
}

static void place_pam(int size, stbc_complex *points)
{
    stbc_place_grid(size, size, points);
}

static void place_square(int size, stbc_complex *points)
{
    stbc_place_grid((int)sqrt(size), size, points);
}

/* No labelling of a cross is Gray. These start from a Gray grid that is twice as wide as high, and
 * move its outer columns above and below. */
static void place_cross(int size, stbc_complex *points)
{
    const int columns = (int)sqrt(2 * size);
    stbc_place_grid(columns, size, points);
    for (int i = 0; i < size; i++) {
        const double x = fabs(creal(points[i])), y = fabs(cimag(points[i]));
        if (x < 0.75 * columns)
            continue;
        const stbc_complex moved = size == 32 ? stbc_cartesian(4 - y, 5)
                                   : y > 4    ? stbc_cartesian(x - 8, 16 - y)
                                              : stbc_cartesian(16 - x, y + 8);
        points[i] = stbc_cartesian(copysign(creal(moved), creal(points[i])),
                                   copysign(cimag(moved), cimag(points[i])));
    }
}

/* DVB-S2 (ETSI EN 302 307), with the radii of its code rate 3/4. */
static void place_apsk(int size, stbc_complex *points)
{
    static const struct {
        int size;
        double radius;
        int half_steps, count; /* the first point is this far from angle 0 */
        int labels[16];        /* anticlockwise */
    } rings[] = {
        {16, 1, 1, 4, {12, 14, 15, 13}},
        {16, 2.85, 1, 12, {4, 0, 8, 10, 2, 6, 7, 3, 11, 9, 1, 5}},
        {32, 1, 1, 4, {17, 21, 23, 19}},
        {32, 2.84, 1, 12, {16, 0, 1, 5, 4, 20, 22, 6, 7, 3, 2, 18}},
        {32, 5.27, 0, 16, {24, 8, 25, 9, 13, 29, 12, 28, 30, 14, 31, 15, 11, 27, 10, 26}},
    };
    for (size_t r = 0; r < STBC_COUNT(rings); r++)
        for (int i = 0; rings[r].size == size && i < rings[r].count; i++)
            points[rings[r].labels[i]] =
                rings[r].radius * phasor(2 * i + rings[r].half_steps, 2 * rings[r].count);
}

/* a + b e^(2 pi j/3), less the mean. The labels come from a search for the fewest bits between
 * neighbours. */
static void place_hex(int size, stbc_complex *points)
{
    static const int a[][16] = {{-1, -1, 1, 1},
                                {-1, 1, -1, 1, -3, 3, -1, 1},
                                {-1, -3, -1, -3, -3, -5, -1, -3, 1, 3, 1, -1, 1, 3, 1, 3}};
    static const int b[][16] = {{-1, 1, -1, 1},
                                {1, 3, -1, 1, -1, 1, -3, -1},
                                {-3, -5, 1, 1, -3, -3, -1, -1, -3, -1, 3, 3, -1, 1, 1, 3}};
    const int set = size / 8;
    double mean_a = 0, mean_b = 0;
    for (int i = 0; i < size; i++) {
        mean_a += (double)a[set][i] / size;
        mean_b += (double)b[set][i] / size;
    }
    const stbc_complex omega = stbc_cartesian(-0.5, sqrt(0.75));
    for (int i = 0; i < size; i++)
        points[i] = (a[set][i] - mean_a) + (b[set][i] - mean_b) * omega;
}

static const struct {
    const char *name, *aliases[2];
    int size;
    void (*place)(int size, stbc_complex *points);
} builtins[] = {
    {"bpsk", {"2psk", "psk2"}, 2, place_pam},  {"qpsk", {"4qam", "4psk"}, 4, place_square},
    {"8psk", {"psk8"}, 8, place_psk},          {"16psk", {"psk16"}, 16, place_psk},
    {"4pam", {"pam4"}, 4, place_pam},          {"8pam", {"pam8"}, 8, place_pam},
    {"16qam", {"qam16"}, 16, place_square},    {"32qam", {"qam32"}, 32, place_cross},
    {"64qam", {"qam64"}, 64, place_square},    {"128qam", {"qam128"}, 128, place_cross},
    {"256qam", {"qam256"}, 256, place_square}, {"16apsk", {"apsk16"}, 16, place_apsk},
    {"32apsk", {"apsk32"}, 32, place_apsk},    {"4hex", {"hex4"}, 4, place_hex},
    {"8hex", {"hex8"}, 8, place_hex},          {"16hex", {"hex16"}, 16, place_hex},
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
    builtins[index].place(builtins[index].size, points);
    return stbc_constellation_create(constellation, names[index], builtins[index].size, points,
                                     error);
}
