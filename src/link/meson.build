library_sources += files('fingerprint.c', 'link.c', 'settings.c', 'table.c')
