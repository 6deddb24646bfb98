ui_resources = import('gnome').compile_resources(
  'resources', 'resources.xml', c_name: 'gf',
)
