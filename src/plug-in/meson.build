gimp = dependency('gimpui-3.0', version: '>= 3.0.0', include_type: 'system')

if fs.exists('dialog/meson.build')
  subdir('dialog')
endif

executable(
  'guided-filter',
  'compute.c',
  'drawable.c',
  'layer.c',
  'main.c',
  'outcome.c',
  'procedure.c',
  'settings.c',
  'subject.c',
  get_variable('dialog_sources', []),
  get_variable('ui_resources', []),
  dependencies: [tools, gimp],
  win_subsystem: 'windows',
  install: true,
  install_dir: plugin_home,
)
