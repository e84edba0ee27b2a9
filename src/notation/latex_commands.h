/* The LaTeX commands that are understood, with Mathematica's \[Theta] and the like. */
#ifndef NOTATION_LATEX_COMMANDS_H
#define NOTATION_LATEX_COMMANDS_H

#include <stdbool.h>

typedef enum {
    STBC_LATEX_PLAIN,    /* stands for its plain text, which may be blank */
    STBC_LATEX_STAR,     /* likewise, and conjugates as a superscript */
    STBC_LATEX_REMARK,   /* means nothing, and nor do its arguments: one, or "2" */
    STBC_LATEX_LETTER,   /* a name */
    STBC_LATEX_FONT,     /* means its argument */
    STBC_LATEX_ACCENT,   /* makes another name, which ends in its plain text */
    STBC_LATEX_FUNCTION, /* may lack parentheses */
    STBC_LATEX_FRACTION,
    STBC_LATEX_OVER,
    STBC_LATEX_DEGREE,
    STBC_LATEX_ROOT,
    STBC_LATEX_MATRIX, /* plain TeX's, with its rows in braces */
    STBC_LATEX_BEGIN,
    STBC_LATEX_END,
    STBC_LATEX_ROW_END,
} stbc_latex_kind;

typedef struct {
    const char *name;
    stbc_latex_kind kind;
    const char *plain;
} stbc_latex_command;

/* NULL unless `at` is the backslash of a known command. */
const stbc_latex_command *stbc_latex_command_at(const char *at);
bool stbc_latex_is(const char *at, stbc_latex_kind kind);

/* From the backslash of any command. */
const char *stbc_latex_after_command(const char *at);

#endif
