#include "cli/understood.h"

#include <stdio.h>
#include <string.h>

#include "cli/table.h"

enum { MOST_SHAPES = 16, LINE_SIZE = 3 * STBC_NAME_SIZE };

static void print_line(const char *kind, const char *text)
{
    fprintf(stderr, "stbcsim: %s", kind);
    cli_print_visible(stderr, text);
    fputc('\n', stderr);
}

void cli_print_shapes(const campaign *plan)
{
    char lines[MOST_SHAPES + 1][LINE_SIZE];
    for (size_t c = 0, count = 0; c < plan->curve_count; c++) {
        const stbc_link *link = &plan->curves[c].link;
        char shape[STBC_SHAPE_SIZE];
        stbc_describe_shape(link, shape);
        snprintf(lines[count], LINE_SIZE, "%s with %s: %s", link->code->name,
                 link->constellation->name, shape);
        size_t first = 0;
        while (strcmp(lines[first], lines[count]) != 0)
            first++;
        if (first == MOST_SHAPES) {
            print_line("", "and more, which `stbcsim check` lists");
            return;
        }
        if (first == count)
            print_line("", lines[count++]);
    }
}

void cli_print_notes(const stbc_notes *notes)
{
    fflush(stdout);
    for (size_t i = 0; i < notes->count; i++)
        print_line("note: ", notes->list[i].text);
}
