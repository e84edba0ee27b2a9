#include "inspect/report.h"

#include <inttypes.h>
#include <math.h>

/* Scripts rely on these: add new ones at the end. */
stbc_facts stbc_facts_of(const stbc_properties *found)
{
    const stbc_link *link = found->link;
    const stbc_code *code = link->code;
    const stbc_criteria *criteria = &found->criteria;
    const double rate = (double)code->symbols / code->time_slots;
    return (stbc_facts){{
        {"code", STBC_FACT_TEXT, .text = code->name},
        {"code_parameters", STBC_FACT_TEXT, .text = code->parameters},
        {"modulation", STBC_FACT_TEXT, .text = link->constellation->name},
        {"tx_antennas", .number = code->tx_antennas},
        {"time_slots", .number = code->time_slots},
        {"symbols", .number = code->symbols},
        {"rx_antennas", .number = link->rx_antennas},
        {"rate", .number = rate},
        {"bits_per_channel_use", .number = rate * link->constellation->bits},
        {"min_rank", .number = criteria->min_rank},
        {"diversity_order", .number = criteria->min_rank * link->rx_antennas},
        {"min_det", .number = criteria->min_det},
        {"min_det_count", .number = (double)criteria->min_det_count},
        {"min_det_exact", STBC_FACT_TRUTH, criteria->exhaustive,
         criteria->exhaustive ? "true" : "false"},
        {"differences_walked", .number = (double)criteria->walked},
        {"exponent_any", .number = found->best_any.structure.exponent},
        {"exponent_square_qam", .number = found->best_square_qam.structure.exponent},
        {"papr_db", .number = found->papr_db},
    }};
}

static void write_json_text(FILE *out, const char *text)
{
    fputc('"', out);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        fprintf(out, *c < ' ' || *c == '"' || *c == '\\' ? "\\u%04x" : "%c", *c);
    fputc('"', out);
}

void stbc_report_fact(FILE *out, const stbc_fact *fact, void (*write_text)(FILE *, const char *))
{
    if (fact->kind == STBC_FACT_NUMBER)
        fprintf(out, fact->number == floor(fact->number) ? "%.0f" : "%.12g", fact->number);
    else if (fact->kind == STBC_FACT_TEXT)
        write_text(out, fact->text);
    else
        fputs(fact->text, out);
}

void stbc_report_columns(FILE *out, const stbc_structure *structure, int first, int end,
                         const char *quote, const char *separator)
{
    for (int column = first; column < end; column++) {
        const int real = structure->order[column];
        fprintf(out, "%s%ss%d%c%s", column > first ? separator : "", quote, real / 2 + 1,
                "RI"[real % 2], quote);
    }
}

static void write_column_array(FILE *out, const stbc_structure *structure, int first, int end)
{
    fputc('[', out);
    stbc_report_columns(out, structure, first, end, "\"", ", ");
    fputc(']', out);
}

static void write_pattern_array(FILE *out, const stbc_ordering *ordering)
{
    const int size = ordering->structure.size;
    fputc('[', out);
    for (int row = 0; row < size; row++) {
        fputs(row ? "],\n      [" : "\n      [", out);
        for (int column = 0; column < size; column++)
            fprintf(out, "%s%" PRIu32, column ? ", " : "", ordering->r_pattern[row] >> column & 1);
    }
    fputs("]\n    ]", out);
}

static void write_ordering_member(FILE *out, const char *key, const stbc_ordering *ordering)
{
    const stbc_structure *structure = &ordering->structure;
    fprintf(out, "  \"%s\": {\n    \"order\": ", key);
    write_column_array(out, structure, 0, structure->size);
    fputs(",\n    \"groups\": [", out);
    for (int group = 0; group < structure->groups; group++) {
        fputs(group ? ", " : "", out);
        write_column_array(out, structure, structure->group_start[group],
                           structure->group_start[group + 1]);
    }
    fputs("],\n    \"outer\": ", out);
    write_column_array(out, structure, structure->group_start[structure->groups], structure->size);
    fprintf(out,
            ",\n    \"optimal\": %s,\n    \"r_pattern\": ", structure->optimal ? "true" : "false");
    write_pattern_array(out, ordering);
    fputs("\n  },\n", out);
}

void stbc_report_json(FILE *out, const stbc_properties *found)
{
    const stbc_code *code = found->link->code;
    const stbc_facts facts = stbc_facts_of(found);
    fputs("{\n", out);
    for (int i = 0; i < STBC_FACTS; i++) {
        fprintf(out, "  \"%s\": ", facts.at[i].key);
        stbc_report_fact(out, &facts.at[i], write_json_text);
        fputs(",\n", out);
    }
    fputs("  \"energy_per_antenna\": [", out);
    for (int antenna = 0; antenna < code->tx_antennas; antenna++)
        fprintf(out, "%s%.12g", antenna ? ", " : "", found->energy_per_antenna[antenna]);
    fputs("],\n  \"witness\": [", out);
    for (int k = 0; k < code->symbols; k++)
        fprintf(out, "%s[%.17g, %.17g]", k ? ", " : "", creal(found->criteria.witness[k]),
                cimag(found->criteria.witness[k]));
    fputs("],\n", out);
    write_ordering_member(out, "structure_any", &found->best_any);
    write_ordering_member(out, "structure_square_qam", &found->best_square_qam);
    fputs("  \"r_pattern\": ", out);
    write_pattern_array(out, &found->own);
    fputs("\n}", out);
}
