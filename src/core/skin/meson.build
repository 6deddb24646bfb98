core_sources += files('even.c', 'faces.c', 'features.c', 'mask.c', 'skin.c', 'template.c')
