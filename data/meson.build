# Software centers read this.
if is_for_system
  install_data(
    'org.gimp.GIMP.Plugin.GuidedFilter.metainfo.xml',
    install_dir: get_option('datadir') / 'metainfo',
  )
endif
