core_sources += files(
  'color.c',
  'even.c',
  'faces.c',
  'features.c',
  'mask.c',
  'skin.c',
  'template.c',
)
