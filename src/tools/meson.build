tool_sources = files(
  'argument.c',
  'cutout-views.c',
  'cutout.c',
  'feather.c',
  'list.c',
  'memory.c',
  'run.c',
  'tool.c',

  # One file a tool.
  'bilateral.c',
  'dehaze.c',
  'denoise.c',
  'enhance.c',
  'filter.c',
  'refine-edge.c',
  'matte.c',
  'flash.c',
  'labels.c',
  'separate.c',
  'skin.c',
  'tone-map.c',
  'upsample.c',
)

tools = declare_dependency(
  link_with: static_library(
    'tools',
    tool_sources,
    c_args: math_args,
    dependencies: buffer,
    include_directories: config_root,
    gnu_symbol_visibility: 'hidden',
  ),
  dependencies: buffer,
  include_directories: config_root,
)
