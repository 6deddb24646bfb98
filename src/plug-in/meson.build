gimp = dependency('gimpui-3.0', version: '>= 3.0.0', include_type: 'system')

subdir('dialog')

executable(
  'guided-filter',
  'compute.c',
  'drawable.c',
  'help.c',
  'layer.c',
  'main.c',
  'outcome.c',
  'procedure.c',
  'settings.c',
  'subject.c',
  dialog_sources,
  ui_resources,
  dependencies: [tools, gimp],
  win_subsystem: 'windows',
  install: true,
  install_dir: plugin_home,
)
