library_sources += files('fingerprint.c', 'link.c', 'revision.c', 'settings.c', 'table.c')
