buffer = declare_dependency(
  link_with: static_library(
    'buffer',
    'buffer.c',
    'convert.c',
    'encoding.c',
    'selection.c',
    dependencies: [core, gegl],
    gnu_symbol_visibility: 'hidden',
  ),
  dependencies: [core, gegl],
)
