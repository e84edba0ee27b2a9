library_sources += files('fingerprint.c', 'gain.c', 'link.c', 'revision.c', 'settings.c', 'table.c')
