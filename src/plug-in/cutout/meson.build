cutout_sources = files(
  'finished.c',
  'hints.c',
  'paint.c',
  'saved-cutout.c',
  'source-layers.c',
  'strokes.c',
)
