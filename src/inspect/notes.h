/* What was understood of the input, and notes where it looks like something else. A note names its
 * remedy, and changes no result. */
#ifndef INSPECT_NOTES_H
#define INSPECT_NOTES_H

#include "link/link.h"

enum { STBC_MOST_NOTES = 24, STBC_NOTE_SIZE = 640, STBC_SHAPE_SIZE = 96 };

/* Starts as all zeros. */
typedef struct {
    size_t count;
    struct {
        char topic[2 * STBC_NAME_SIZE];
        char text[STBC_NOTE_SIZE];
    } list[STBC_MOST_NOTES];
} stbc_notes;

/* Keeps the first note of each kind on each subject, such as a code's name, while there is room. */
__attribute__((format(printf, 4, 5))) void
stbc_notes_add(stbc_notes *notes, const char *kind, const char *subject, const char *format, ...);

/* Adds what there is to say of how the code was read. */
void stbc_notes_on_code(stbc_notes *notes, const stbc_code *code);

/* Adds a note if a built-in code is given symbols that it is not made for. */
void stbc_notes_on_constellation(stbc_notes *notes, const stbc_code *code,
                                 const stbc_constellation *constellation);

/* "4 antennas, 8 time slots, 4 symbols, 2 bits per channel use" */
void stbc_describe_shape(const stbc_link *link, char text[STBC_SHAPE_SIZE]);

#endif
