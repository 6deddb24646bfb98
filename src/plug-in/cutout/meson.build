cutout_sources = files(
  'finished.c',
  'hints.c',
  'paint.c',
  'record.c',
  'resume.c',
  'rough-mask.c',
  'saved-cutout.c',
  'signature.c',
  'source-layers.c',
  'strokes.c',
  'zlib-streams.c',
)
