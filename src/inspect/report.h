/* A code's properties for programs. */
#ifndef INSPECT_REPORT_H
#define INSPECT_REPORT_H

#include <stdio.h>

#include "inspect/properties.h"

/* The single values, which JSON and CSV share. */
typedef struct {
    const char *key;
    enum { STBC_FACT_NUMBER, STBC_FACT_TEXT, STBC_FACT_TRUTH } kind;
    double number;
    const char *text;
} stbc_fact;

enum { STBC_FACTS = 18 };

typedef struct {
    stbc_fact at[STBC_FACTS];
} stbc_facts;

/* The texts are the link's. */
stbc_facts stbc_facts_of(const stbc_properties *found);

void stbc_report_fact(FILE *out, const stbc_fact *fact, void (*write_text)(FILE *, const char *));

/* The real symbols of the columns [first, end), as s1R or s1I, each in `quote`s. */
void stbc_report_columns(FILE *out, const stbc_structure *structure, int first, int end,
                         const char *quote, const char *separator);

/* One object, without a final newline. */
void stbc_report_json(FILE *out, const stbc_properties *found);

#endif
