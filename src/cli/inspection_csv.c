/* A code's properties as CSV. */
#include <string.h>

#include "base/append.h"
#include "cli/inspection.h"
#include "cli/table.h"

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
    const stbc_facts facts = stbc_facts_of(found);
    for (int i = 0; i < STBC_FACTS; i++) {
        fputs(i ? "," : "", stdout);
        if (header)
            fputs(facts.at[i].key, stdout);
        else
            stbc_report_fact(stdout, &facts.at[i], cli_print_csv_text);
    }
    for (const char *name = names; *name; name += strcspn(name, " ") + 1) {
        const char *cell =
            header ? name : find_parameter(found->link->code->parameters, name, strcspn(name, "="));
        printf(",%.*s", cell ? (int)strcspn(cell, "= ") : 0, cell ? cell : "");
    }
    putchar('\n');
}
