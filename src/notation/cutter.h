/* Cuts a text of matrices, without its decorations, into entries and what parts them. */
#ifndef NOTATION_CUTTER_H
#define NOTATION_CUTTER_H

#include <stdbool.h>

/* How the text as a whole is written. */
typedef struct {
    bool symbols; /* entries may end in a star */
    bool braces;  /* Mathematica: only commas and braces end an entry */
    bool commas;  /* a code with commas, where blanks multiply */
    bool padded;  /* NumPy: "1.  -1.j" is one entry, where MATLAB would read two */
} stbc_dialect;

/* Without a known shape to catch a wrong guess, it takes more to pass for NumPy. */
stbc_dialect stbc_cutter_dialect(const char *text, bool symbols, bool shape_known);

/* The bracket that opens at `at`, or that of an array( or Transpose[ which starts there, or NULL.
 */
const char *stbc_cutter_opener(const char *at);

/* The end of the entry or factor that begins at `start`. */
const char *stbc_cutter_end_of_entry(const stbc_dialect *dialect, const char *start);

/* Whether the entry has a sign as in "s1 -s2", where MATLAB would start another. */
bool stbc_cutter_has_loose_sign(const char *at, const char *end);

#endif
