project(
  'gimp-guided-filter', 'c',
  version: '1.0.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: [
    'c_std=gnu11', 'buildtype=release', 'b_ndebug=if-release', 'warning_level=2',
  ],
)

cc = meson.get_compiler('c')
fs = import('fs')

add_project_arguments(
  cc.get_supported_arguments(
    '-Wshadow', '-Wmissing-prototypes', '-Wvla', '-Wformat=2',
    '-Wno-format-nonliteral', '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

# One binary serves every GIMP 3, so it may need no more than GIMP 3.0.0 does.
add_project_arguments(
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_70',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_70',
  language: 'c',
)

precompiled = {}
if get_option('precompile')
  folder = meson.project_source_root() / 'build-aux/precompiled'
  precompiled = {
    'kernels': folder / 'intrinsics.h',
    'plug-in': folder / 'gimp-headers.h',
  }

  # clang-tidy cannot use GCC's precompiled headers, and reads their sources.
  add_project_arguments('-idirafter' + folder, language: 'c')
endif

source_root = include_directories('src')
subdir('src/core')

if get_option('core_only')
  subdir('tests/core')
  subdir_done()
endif

gegl = dependency('gegl-0.4', version: '>= 0.4.42', include_type: 'system')

configure_file(
  output: 'config.h',
  configuration: {
    'GETTEXT_PACKAGE': '"guided-filter"',
    'GF_VERSION': '"@0@"'.format(meson.project_version()),
  },
)
config_root = include_directories('.')

subdir('src/buffer')
subdir('src/tools')

# The folders in which the module and the plug-in keep their own files.
homes = []

if get_option('module')
  gegl_dir = get_option('gegl_dir')
  if gegl_dir == ''
    gegl_dir = get_option('libdir') / 'gegl-0.4'
  endif
  homes += gegl_dir / 'guided-filter'

  subdir('src/operations')
endif

if get_option('plugin')
  plugin_dir = get_option('plugin_dir')
  if plugin_dir == ''
    plugin_dir = get_option('libdir') / 'gimp/3.0/plug-ins'
  endif
  plugin_home = plugin_dir / 'guided-filter'
  homes += plugin_home

  # An install into a user's own folders leaves the prefix alone, which may not
  # be theirs to write in.
  is_for_system = not fs.is_absolute(plugin_dir)

  subdir('data')
  subdir('docs')
  subdir('ui')
  subdir('src/batch')
  subdir('src/plug-in')
  subdir('tests/bench')
endif

subdir('po')
subdir('tests/core')
subdir('tests/harness')
