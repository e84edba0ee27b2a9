/* A code's properties for programs. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/append.h"
#include "cli/inspection.h"
#include "cli/table.h"

/* The single values, which JSON and CSV share. */
typedef struct {
    const char *key;
    enum { NUMBER, TEXT, TRUTH } kind;
    double number;
    const char *text;
} fact;

enum { FACTS = 18 };

typedef struct {
    fact at[FACTS];
} fact_list;

/* Scripts rely on these: add new ones at the end. */
static fact_list facts_of(const stbc_properties *found)
{
    const stbc_link *link = found->link;
    const stbc_code *code = link->code;
    const stbc_criteria *criteria = &found->criteria;
    const double rate = (double)code->symbols / code->time_slots;
    return (fact_list){{
        {"code", TEXT, .text = code->name},
        {"code_parameters", TEXT, .text = code->parameters},
        {"modulation", TEXT, .text = link->constellation->name},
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
        {"min_det_exact", TRUTH, .text = criteria->exhaustive ? "true" : "false"},
        {"differences_walked", .number = (double)criteria->walked},
        {"exponent_any", .number = found->best_any.structure.exponent},
        {"exponent_square_qam", .number = found->best_square_qam.structure.exponent},
        {"papr_db", .number = found->papr_db},
    }};
}

static void print_json_text(FILE *out, const char *text)
{
    fputc('"', out);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        fprintf(out, *c < ' ' || *c == '"' || *c == '\\' ? "\\u%04x" : "%c", *c);
    fputc('"', out);
}

static void print_value(const fact *value, void (*print_text)(FILE *, const char *))
{
    if (value->kind == NUMBER)
        printf(value->number == floor(value->number) ? "%.0f" : "%.12g", value->number);
    else if (value->kind == TEXT)
        print_text(stdout, value->text);
    else
        fputs(value->text, stdout);
}

static void print_column_array(const stbc_structure *structure, int first, int end)
{
    putchar('[');
    cli_print_columns(structure, first, end, "\"", ", ");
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

void cli_print_inspection_json(const stbc_properties *found)
{
    const stbc_code *code = found->link->code;
    const fact_list facts = facts_of(found);
    puts("{");
    for (int i = 0; i < FACTS; i++) {
        printf("  \"%s\": ", facts.at[i].key);
        print_value(&facts.at[i], print_json_text);
        puts(",");
    }
    fputs("  \"energy_per_antenna\": [", stdout);
    for (int antenna = 0; antenna < code->tx_antennas; antenna++)
        printf("%s%.12g", antenna ? ", " : "", found->energy_per_antenna[antenna]);
    fputs("],\n  \"witness\": [", stdout);
    for (int k = 0; k < code->symbols; k++)
        printf("%s[%.17g, %.17g]", k ? ", " : "", creal(found->criteria.witness[k]),
               cimag(found->criteria.witness[k]));
    puts("],");
    print_ordering_member("structure_any", &found->best_any);
    print_ordering_member("structure_square_qam", &found->best_square_qam);
    fputs("  \"r_pattern\": ", stdout);
    print_pattern_array(&found->own);
    fputs("\n}", stdout);
}

/* Where the word "name=value" of a code's parameters has its value, or NULL. */
static const char *find_parameter(const char *parameters, const char *name, size_t length)
{
    for (const char *word = parameters; *word; word += strspn(word, " ")) {
        if (strncmp(word, name, length) == 0 && word[length] == '=')
            return word + length + 1;
        word += strcspn(word, " ");
    }
    return NULL;
}

void cli_gather_parameters(char names[CLI_PARAMETERS_SIZE], const stbc_code *code)
{
    for (const char *word = code->parameters; *word; word += strspn(word, " ")) {
        const size_t length = strcspn(word, "= ");
        if (word[length] == '=' && !find_parameter(names, word, length) &&
            strlen(names) + length + sizeof "= " <= CLI_PARAMETERS_SIZE)
            stbc_append(names, CLI_PARAMETERS_SIZE, "%.*s= ", (int)length, word);
        word += strcspn(word, " ");
    }
}

void cli_print_inspection_csv(const stbc_properties *found, const char *names, bool header)
{
    const fact_list facts = facts_of(found);
    for (int i = 0; i < FACTS; i++) {
        fputs(i ? "," : "", stdout);
        if (header)
            fputs(facts.at[i].key, stdout);
        else
            print_value(&facts.at[i], cli_print_csv_text);
    }
    for (const char *name = names; *name; name += strcspn(name, " ") + 1) {
        const char *cell =
            header ? name : find_parameter(found->link->code->parameters, name, strcspn(name, "="));
        printf(",%.*s", cell ? (int)strcspn(cell, "= ") : 0, cell ? cell : "");
    }
    putchar('\n');
}
