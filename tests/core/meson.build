# Built on demand, by the tests beside them and by `meson test`.
fixtures = declare_dependency(
  sources: files('fixtures.c'),
  dependencies: [core, dependency('threads')],
)

test('filter', executable(
  'filter', 'filter.c', 'twin.c', dependencies: fixtures,
  build_by_default: false,
), timeout: 600)

if not get_option('core_only')
  test('tools', executable(
    'tools', 'tools.c', dependencies: [fixtures, tools],
    build_by_default: false,
  ), timeout: 600)
endif
