dialog_sources = files(
  'automatic.c',
  'browser.c',
  'cutout-start.c',
  'dialog.c',
  'discard.c',
  'guide-list.c',
  'panel.c',
  'presets.c',
  'slider.c',
  'start-notice.c',
  'start-values.c',
  'thumbnail.c',
)
