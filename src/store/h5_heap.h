/* The text of attributes, read from the file's bytes; for src/store only.
 *
 * HDF5 keeps variable-length text in a "global heap" that has no checksum, and trusts what it finds
 * there: one flipped bit can make it crash or loop. So it is asked only where the text is. */
#ifndef STORE_H5_HEAP_H
#define STORE_H5_HEAP_H

#include "store/h5.h"

/* The caller frees the text, which is NULL after a failure. */
char *h5_heap_text(h5_io *io, hid_t owner, const char *name);

/* Between these two calls HDF5 can tell where a text is. */
void h5_heap_begin(h5_io *io);
void h5_heap_end(h5_io *io);

/* Compares an attribute's text with the dataset of the same name, if there is one. */
void h5_heap_compare(h5_io *io, hid_t group, const char *name, const char *text);

/* Call it once every text has been read. Fails if one was a bit away from its dataset, unless the
 * heap shows that texts have been edited. */
void h5_heap_judge(h5_io *io);

#endif
