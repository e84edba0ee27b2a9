/* A curve as an HDF5 group; for src/store only. docs/results-format.md gives the layout. */
#ifndef STORE_CURVE_GROUP_H
#define STORE_CURVE_GROUP_H

#include "store/h5.h"
#include "store/results.h"

/* Makes the curve's group in `parent`. */
void curve_group_write(h5_io *io, hid_t parent, const results_curve *curve, size_t index);

/* The part of that which a run changes. */
void curve_group_write_counts(h5_io *io, hid_t group, const results_curve *curve);

/* Reads the group `name` of `parent` into its place among the `count` curves, which start as
 * zeros and have to be released even after a failure. */
void curve_group_read(h5_io *io, hid_t parent, const char *name, results_curve *curves,
                      size_t count);

#endif
