# Software centers read this. An install into a user's own folders leaves the
# prefix alone, which may not be theirs to write in.
if not fs.is_absolute(plugin_dir)
  install_data(
    'org.gimp.GIMP.Plugin.GuidedFilter.metainfo.xml',
    install_dir: get_option('datadir') / 'metainfo',
  )
endif
