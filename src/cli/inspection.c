#include "cli/inspection.h"

#include <inttypes.h>
#include <stdio.h>

#include "cli/difference.h"

/* The real symbols of the columns [first, end), as s1R or s1I, each in `quote`s. */
static void print_columns(const stbc_structure *structure, int first, int end, const char *quote,
                          const char *separator)
{
    for (int column = first; column < end; column++) {
        const int real = structure->order[column];
        printf("%s%ss%d%c%s", column > first ? separator : "", quote, real / 2 + 1, "RI"[real % 2],
               quote);
    }
}

static double rate(const stbc_code *code)
{
    return (double)code->symbols / code->time_slots;
}

/* For people */

static void print_criteria(const stbc_properties *found)
{
    const stbc_criteria *criteria = &found->criteria;
    const stbc_link *link = found->link;
    const char *at_most = criteria->exhaustive ? "" : "at most ";
    printf("Minimum rank         %s%d of %d, so diversity order %s%d with %d receive antenna%s\n",
           at_most, criteria->min_rank, link->code->tx_antennas, at_most,
           criteria->min_rank * link->rx_antennas, link->rx_antennas,
           link->rx_antennas == 1 ? "" : "s");
    printf("Minimum determinant  %s%.6g, reached by %s%" PRIu64 " differences\n",
           criteria->min_det > 0 ? at_most : "", criteria->min_det,
           criteria->exhaustive ? "" : "at least ", criteria->min_det_count);
    fputs("Witness              ", stdout);
    cli_print_difference(criteria->witness, link->code->symbols);
    printf(criteria->exhaustive
               ? "\nSearch               exhaustive, over %" PRIu64 " differences\n"
               : "\nSearch               partial, so the minima are upper bounds: %" PRIu64
                 " short and sparse differences\n",
           criteria->walked);
}

static void print_groups(const char *constellations, const stbc_structure *structure)
{
    printf("\nWorst-case ML cost with %s: M^%g%s\n", constellations, structure->exponent,
           structure->optimal ? "" : " (the search for an order was cut short)");
    const int *start = structure->group_start;
    for (int group = 0; group < structure->groups; group++) {
        printf("  group %-3d ", group + 1);
        print_columns(structure, start[group], start[group + 1], "", " ");
        putchar('\n');
    }
    if (start[structure->groups] < structure->size) {
        fputs("  outer     ", stdout);
        print_columns(structure, start[structure->groups], structure->size, "", " ");
        putchar('\n');
    }
}

static void print_pattern_row(const stbc_ordering *ordering, int row)
{
    printf("  %s", ordering->structure.order[row] / 2 + 1 < 10 ? " " : "");
    print_columns(&ordering->structure, row, row + 1, "", "");
    for (int column = 0; column < ordering->structure.size; column++)
        fputs(column < row ? "  " : ordering->r_pattern[row] >> column & 1 ? " #" : " .", stdout);
}

static void print_patterns(const stbc_properties *found)
{
    puts("\nR, where a dot is zero on every channel: in the code's order, then in the best order\n"
         "for square QAM");
    for (int row = 0; row < found->own.structure.size; row++) {
        print_pattern_row(&found->own, row);
        fputs("  ", stdout);
        print_pattern_row(&found->best_square_qam, row);
        putchar('\n');
    }
}

void cli_print_inspection(const stbc_properties *found)
{
    const stbc_code *code = found->link->code;
    printf("Code                 %s%s%s, with %s\n", code->name, *code->parameters ? " " : "",
           code->parameters, found->link->constellation->name);
    printf("Codeword             %d x %d (antennas x slots), with %d symbol%s\n", code->tx_antennas,
           code->time_slots, code->symbols, code->symbols == 1 ? "" : "s");
    printf("Rate                 %.4g in symbols and %.4g in bits per channel use\n", rate(code),
           rate(code) * found->link->constellation->bits);
    fputs("Energy per antenna  ", stdout);
    for (int antenna = 0; antenna < code->tx_antennas; antenna++)
        printf(" %.4g", found->energy_per_antenna[antenna]);
    putchar('\n');
    print_criteria(found);
    print_groups("any constellation", &found->best_any.structure);
    print_groups("square QAM", &found->best_square_qam.structure);
    print_patterns(found);
}

/* For programs */

static void print_text_member(const char *key, const char *text)
{
    printf("  \"%s\": \"", key);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        printf(*c < ' ' || *c == '"' || *c == '\\' ? "\\u%04x" : "%c", *c);
    puts("\",");
}

static void print_number_member(const char *key, double number)
{
    printf("  \"%s\": %.12g,\n", key, number);
}

static void print_column_array(const stbc_structure *structure, int first, int end)
{
    putchar('[');
    print_columns(structure, first, end, "\"", ", ");
    putchar(']');
}

static void print_pattern_array(const stbc_ordering *ordering)
{
    const int size = ordering->structure.size;
    putchar('[');
    for (int row = 0; row < size; row++) {
        fputs(row ? "],\n      [" : "\n      [", stdout);
        for (int column = 0; column < size; column++)
            printf("%s%" PRIu32, column ? ", " : "", ordering->r_pattern[row] >> column & 1);
    }
    fputs("]\n    ]", stdout);
}

static void print_ordering_member(const char *key, const stbc_ordering *ordering)
{
    const stbc_structure *structure = &ordering->structure;
    printf("  \"%s\": {\n    \"order\": ", key);
    print_column_array(structure, 0, structure->size);
    fputs(",\n    \"groups\": [", stdout);
    for (int group = 0; group < structure->groups; group++) {
        fputs(group ? ", " : "", stdout);
        print_column_array(structure, structure->group_start[group],
                           structure->group_start[group + 1]);
    }
    fputs("],\n    \"outer\": ", stdout);
    print_column_array(structure, structure->group_start[structure->groups], structure->size);
    printf(",\n    \"optimal\": %s,\n    \"r_pattern\": ", structure->optimal ? "true" : "false");
    print_pattern_array(ordering);
    fputs("\n  },\n", stdout);
}

static void print_criteria_members(const stbc_criteria *criteria, const stbc_link *link)
{
    print_number_member("min_rank", criteria->min_rank);
    print_number_member("diversity_order", criteria->min_rank * link->rx_antennas);
    print_number_member("min_det", criteria->min_det);
    printf("  \"min_det_count\": %" PRIu64 ",\n  \"min_det_exact\": %s,\n"
           "  \"differences_walked\": %" PRIu64 ",\n  \"witness\": [",
           criteria->min_det_count, criteria->exhaustive ? "true" : "false", criteria->walked);
    for (int k = 0; k < link->code->symbols; k++)
        printf("%s[%.17g, %.17g]", k ? ", " : "", creal(criteria->witness[k]),
               cimag(criteria->witness[k]));
    puts("],");
}

void cli_print_inspection_json(const stbc_properties *found)
{
    const stbc_link *link = found->link;
    const stbc_code *code = link->code;
    puts("{");
    print_text_member("code", code->name);
    print_text_member("code_parameters", code->parameters);
    print_text_member("modulation", link->constellation->name);
    print_number_member("tx_antennas", code->tx_antennas);
    print_number_member("time_slots", code->time_slots);
    print_number_member("symbols", code->symbols);
    print_number_member("rx_antennas", link->rx_antennas);
    print_number_member("rate", rate(code));
    print_number_member("bits_per_channel_use", rate(code) * link->constellation->bits);
    fputs("  \"energy_per_antenna\": [", stdout);
    for (int antenna = 0; antenna < code->tx_antennas; antenna++)
        printf("%s%.12g", antenna ? ", " : "", found->energy_per_antenna[antenna]);
    puts("],");
    print_criteria_members(&found->criteria, link);
    print_number_member("exponent_any", found->best_any.structure.exponent);
    print_number_member("exponent_square_qam", found->best_square_qam.structure.exponent);
    print_ordering_member("structure_any", &found->best_any);
    print_ordering_member("structure_square_qam", &found->best_square_qam);
    fputs("  \"r_pattern\": ", stdout);
    print_pattern_array(&found->own);
    fputs("\n}", stdout);
}
