# The Help button opens these pages. They are HTML where Python has
# markdown-it, and stay Markdown where it does not.
custom_target(
  'manual',
  output: 'manual',
  depfile: 'manual.d',
  command: [find_program('manual.py'), '@OUTPUT@', '@DEPFILE@'],
  install: true,
  install_dir: plugin_home,
)

# Built on demand, by build-aux/generate.sh.
executable(
  'reference',
  'reference.c',
  '../src/operations/list.c',
  dependencies: tools,
  build_by_default: false,
)
