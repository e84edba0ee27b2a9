/* Blanking out what is not data in a text of matrices. Every other byte keeps its place. */
#ifndef NOTATION_DECORATION_H
#define NOTATION_DECORATION_H

#include <stdbool.h>

/* Whether the comment at `at` could as well be Mathematica's {{...}} // Transpose. */
bool stbc_decoration_is_postfix(const char *text, const char *at);

/* Markdown's fences count as comments. NULL, or where a comment opens that is never closed or,
 * after a `single` matrix, may be a postfix. */
const char *stbc_decoration_blank_comments(char *text, bool single);

/* Of a heading such as "A(:,:,1) =", the equals sign stays. That of a `single` matrix may
 * be any text. */
void stbc_decoration_blank_rest(char *text, bool single);

#endif
