core_sources += files('faces.c', 'features.c', 'mask.c', 'skin.c', 'template.c')
