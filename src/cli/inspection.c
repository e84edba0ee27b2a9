#include "cli/inspection.h"

#include <inttypes.h>
#include <stdio.h>

#include "cli/difference.h"

static double rate(const stbc_code *code)
{
    return (double)code->symbols / code->time_slots;
}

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
        stbc_report_columns(stdout, structure, start[group], start[group + 1], "", " ");
        putchar('\n');
    }
    if (start[structure->groups] < structure->size) {
        fputs("  outer     ", stdout);
        stbc_report_columns(stdout, structure, start[structure->groups], structure->size, "", " ");
        putchar('\n');
    }
}

static void print_pattern_row(const stbc_ordering *ordering, int row)
{
    printf("  %s", ordering->structure.order[row] / 2 + 1 < 10 ? " " : "");
    stbc_report_columns(stdout, &ordering->structure, row, row + 1, "", "");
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
    printf("\nPAPR                 %.2f dB, on the worst antenna\n", found->papr_db);
    print_criteria(found);
    print_groups("any constellation", &found->best_any.structure);
    print_groups("square QAM", &found->best_square_qam.structure);
    print_patterns(found);
}
