/* A campaign file with its includes and overrides, parsed by libconfig. */
#ifndef CAMPAIGN_DOCUMENT_H
#define CAMPAIGN_DOCUMENT_H

#include "campaign/setting.h"

typedef struct {
    config_t config;
    setting *root; /* the file's top level, with the overrides applied */
    char *record;  /* all the text that was read */
    origin *origins;
    char **names; /* that the origins point to */
    size_t name_count;
} document;

/* Release the document whether or not this succeeds. */
stbc_status document_read(document *parsed, const char *path, const char *const *overrides,
                          size_t override_count, stbc_error *error);
void document_release(document *parsed);

#endif
