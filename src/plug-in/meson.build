gimp = dependency('gimpui-3.0', version: '>= 3.0.0', include_type: 'system')

subdir('cutout')
subdir('dialog')
subdir('document')
subdir('preview')

windows_resources = []
if host_machine.system() == 'windows'
  windows_resources = import('windows').compile_resources(
    'windows.rc', depend_files: 'windows.manifest',
  )
endif

executable(
  'guided-filter',
  'compute.c',
  'help.c',
  'main.c',
  'preset-argument.c',
  'procedure.c',
  'results.c',
  'settings.c',
  'ui-state.c',
  'wire.c',
  cutout_sources,
  dialog_sources,
  document_sources,
  preview_sources,
  ui_resources,
  windows_resources,
  c_pch: precompiled.get('plug-in', []),
  dependencies: [tools, gimp],
  win_subsystem: 'windows',
  install: true,
  install_dir: plugin_home,
)
