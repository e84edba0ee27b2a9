/* One difference per lane. Compiled once per vector path; all give the same bits. */
#include "differences/gauge.h"

#if defined SIMD_AVX512
#define WIDTH 8
#elif defined SIMD_AVX2
#define WIDTH 4
#else
#define WIDTH 2
#endif

#define VECTORS (STBC_GAUGE_LANES / WIDTH)
#define UNROLL _Pragma("GCC unroll 4")
#define JOIN(a, b) a##b
#define KERNELS(path) JOIN(stbc_gauge_, path)

typedef double lanes __attribute__((vector_size(8 * WIDTH), may_alias));
typedef int64_t mask __attribute__((vector_size(8 * WIDTH)));

typedef struct {
    lanes re, im;
} complex_lanes;

/* A row of [I, P dX]. In inner products, the left part counts `ridge` times. */
typedef struct {
    complex_lanes left[STBC_MAX_TX], right[STBC_MAX_SLOTS];
} row;

typedef struct {
    int rows, square_rows, slots;
    bool ridged, mixed; /* whether there is a ridge, and whether the reading gets `mix` */
} shape;

/* Rounding leaves a dependent row far less than this share of the codeword's energy. */
static const double dependent_share = 1e-18;

static void encode(const stbc_gauge *gauge, stbc_gauge_batch *batch)
{
    for (int part = 0; part < 2 * gauge->rows * gauge->slots; part++) {
        lanes sums[VECTORS] = {{0}};
        for (int t = gauge->first_term[part]; t < gauge->first_term[part + 1]; t++)
            for (int v = 0; v < VECTORS; v++)
                sums[v] +=
                    gauge->terms[t].weight * ((lanes *)batch->reals[gauge->terms[t].real])[v];
        for (int v = 0; v < VECTORS; v++)
            ((lanes *)batch->parts[part])[v] = sums[v];
    }
}

static inline void load(row *rows, shape size, const stbc_gauge_batch *batch, const double *offset,
                        int lane)
{
    UNROLL
    for (int i = 0; i < size.rows; i++)
        for (int t = 0, part = 2 * i * size.slots; t < size.slots; t++, part += 2) {
            rows[i].right[t].re = *(const lanes *)&batch->parts[part][lane] + offset[part];
            rows[i].right[t].im = *(const lanes *)&batch->parts[part + 1][lane] + offset[part + 1];
        }
}

static inline lanes energy(const complex_lanes *a, int count)
{
    lanes sum = {0};
    for (int i = 0; i < count; i++)
        sum += a[i].re * a[i].re + a[i].im * a[i].im;
    return sum;
}

/* The sum of a conj(b). */
static inline complex_lanes dot(const complex_lanes *a, const complex_lanes *b, int count)
{
    complex_lanes sum = {{0}, {0}};
    for (int i = 0; i < count; i++) {
        sum.re += a[i].re * b[i].re + a[i].im * b[i].im;
        sum.im += a[i].im * b[i].re - a[i].re * b[i].im;
    }
    return sum;
}

/* a -= factor b. */
static inline void subtract(complex_lanes *a, complex_lanes factor, const complex_lanes *b,
                            int count)
{
    for (int i = 0; i < count; i++) {
        a[i].re -= factor.re * b[i].re - factor.im * b[i].im;
        a[i].im -= factor.re * b[i].im + factor.im * b[i].re;
    }
}

/* Takes from `later` its part along row i, whose left part is 1 at i and 0 from there on. */
static inline void orthogonalise(row *later, const row *done, int i, lanes inverse_pivot,
                                 shape size, double ridge)
{
    const int left_count = size.ridged ? i : 0, slots = size.slots;
    const complex_lanes left = dot(later->left, done->left, left_count);
    const complex_lanes right = dot(later->right, done->right, slots);
    const complex_lanes factor = {(ridge * left.re + right.re) * inverse_pivot,
                                  (ridge * left.im + right.im) * inverse_pivot};
    subtract(later->left, factor, done->left, left_count);
    subtract(later->right, factor, done->right, slots);
    later->left[i] = (complex_lanes){-factor.re, -factor.im};
}

static inline void orthogonalise_all(row *rows, shape size, double ridge, int lane,
                                     stbc_reading *reading)
{
    const double per_ridge = size.ridged ? 1 / ridge : 1;
    lanes negligible = {0}, volume = negligible + 1;
    UNROLL
    for (int i = 0; i < size.rows; i++)
        if (!size.ridged)
            negligible += dependent_share * energy(rows[i].right, size.slots);
    UNROLL
    for (int i = 0; i < size.rows; i++) {
        lanes pivot = energy(rows[i].right, size.slots);
        const bool square = i < size.square_rows;
        if (size.ridged)
            pivot += ridge *
                     (energy(rows[i].left, square ? i : size.square_rows) + (square ? 1.0 : 0.0));
        const mask independent = (mask)(pivot > negligible);
        const lanes inverse = (lanes)((mask)(1 / pivot) & independent);
        pivot = (lanes)((mask)pivot & independent);
        *(lanes *)&reading->pivots[i][lane] = pivot;
        if (!square)
            continue;
        volume *= pivot * per_ridge;
        UNROLL
        for (int j = i + 1; j < size.rows; j++)
            orthogonalise(&rows[j], &rows[i], i, inverse, size, ridge);
    }
    *(lanes *)&reading->volume[lane] = volume;
}

static inline void read_shape(shape size, double ridge, const stbc_gauge_batch *batch,
                              const double *offset, stbc_reading *reading)
{
    for (int lane = 0; lane < batch->count; lane += WIDTH) {
        row rows[STBC_GAUGE_ROWS];
        load(rows, size, batch, offset, lane);
        orthogonalise_all(rows, size, ridge, lane, reading);
        for (int i = 0; size.mixed && i < size.rows; i++)
            for (int j = 0; j < i && j < size.square_rows; j++)
                reading->mix[i][j] = stbc_cartesian(rows[i].left[j].re[0], rows[i].left[j].im[0]);
    }
}

/* The commonest shape is compiled with its sizes known. */
__attribute__((flatten)) static void read(const stbc_gauge *gauge, double ridge,
                                          const stbc_gauge_batch *batch, const double *offset,
                                          stbc_reading *reading)
{
    static const double no_offset[STBC_GAUGE_PARTS];
    offset = offset ? offset : no_offset;
    const shape size = {gauge->rows, gauge->square_rows, gauge->slots, ridge > 0,
                        ridge > 0 && batch->count == 1};
    if (size.rows != 4 || size.square_rows != 4 || size.slots != 4 || size.mixed)
        read_shape(size, ridge, batch, offset, reading);
    else if (size.ridged)
        read_shape((shape){4, 4, 4, true, false}, ridge, batch, offset, reading);
    else
        read_shape((shape){4, 4, 4, false, false}, ridge, batch, offset, reading);
}

const stbc_gauge_kernels KERNELS(SIMD_PATH) = {encode, read};
