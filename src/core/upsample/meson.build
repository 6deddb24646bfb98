core_sources += files(
  'grade.c',
  'holes.c',
  'range.c',
  'upsample.c',
)

kernel_sources += files('kernels/range.c')
