batch_folders = [plugin_home]

# An install into a user's own folders leaves the prefix alone, which may not be
# theirs to write in.
if not fs.is_absolute(plugin_dir)
  batch_folders += get_option('bindir')

  # Software centers read this.
  install_data(
    'org.gimp.GIMP.Plugin.GuidedFilter.metainfo.xml',
    install_dir: get_option('datadir') / 'metainfo',
  )
endif

foreach folder : batch_folders
  install_data(
    'guided-batch.py',
    rename: 'guided-batch',
    install_dir: folder,
    install_mode: 'rwxr-xr-x',
  )
endforeach
