core_sources += files(
  'airlight.c',
  'foreground.c',
  'haze-measure.c',
  'haze.c',
  'thumbnail.c',
)

kernel_sources += files(
  'kernels/veil.c',
)
