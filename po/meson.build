# The plug-in and the module each work alone, so each gets the catalogs. That
# is why they are not left to i18n.gettext(), which installs in one place.
msgfmt = find_program('msgfmt')

foreach line : fs.read('LINGUAS').split('\n')
  language = line.strip()
  if language == '' or language.startswith('#')
    continue
  endif

  catalog = configure_file(
    input: language + '.po',
    output: language + '.mo',
    command: [msgfmt, '--check-format', '--output-file=@OUTPUT@', '@INPUT@'],
  )
  foreach home : homes
    install_data(
      catalog,
      rename: 'guided-filter.mo',
      install_dir: home / 'locale' / language / 'LC_MESSAGES',
    )
  endforeach
endforeach
