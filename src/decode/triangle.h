/* A frame as a triangular system: |Y - H X(s)|^2 = constant + scale |z - R s|^2, for real s. */
#ifndef DECODE_TRIANGLE_H
#define DECODE_TRIANGLE_H

#include "decode/prior.h"
#include "decode/structure.h"

/* All that a decoder is given. */
typedef struct {
    const stbc_code *code;
    int rx_antennas;
    const stbc_complex *channel, *received;
} stbc_frame_view;

typedef struct {
    int size;
    int order[STBC_MAX_REALS]; /* the real symbol of each column */
    /* A column that depends on earlier ones has a row of zeros in R, and a zero in z. Between the
     * structure's branches R is exactly zero. */
    double r[STBC_MAX_REALS][STBC_MAX_REALS];
    double z[STBC_MAX_REALS];
    double ridge; /* the option, at the scale of R */
} stbc_triangle;

typedef struct {
    bool sort_outer; /* put the weakest outer symbols first, so that a search meets them last */
    double ridge;    /* adds ridge |s|^2 to the metric */
    const stbc_prior *prior; /* if given, s is its unknowns */
} stbc_qr_options;

void stbc_triangulate(const stbc_frame_view *frame, const stbc_structure *structure,
                      stbc_qr_options options, stbc_triangle *triangle);

/* Entry `row` of z - R s, with the columns before `from` left out. */
static inline double stbc_residual(const stbc_triangle *triangle, int row, int from,
                                   const double *s)
{
    double residual = triangle->z[row];
    for (int column = from; column < triangle->size; column++)
        residual -= triangle->r[row][column] * s[column];
    return residual;
}

/* An unknown that the channel hides is estimated as 0. */
static inline double stbc_divide(double value, double pivot)
{
    return pivot > 0 ? value / pivot : 0;
}

/* Writes row i of R^-1, from its diagonal on. */
void stbc_inverse_row(const stbc_triangle *triangle, int i, double *row);

/* Writes H A, of rx_antennas x time_slots, for a matrix A of the code's shape. */
void stbc_through_channel(const stbc_frame_view *frame, const stbc_complex *matrix,
                          stbc_complex *product);

#endif
