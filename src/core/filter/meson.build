core_sources += files(
  'apply-coefficients.c',
  'cells.c',
  'filter.c',
  'fixed-point.c',
  'lane-rows.c',
  'mean.c',
  'patches.c',
  'strip-direct.c',
  'strip-general.c',
  'strip-running.c',
  'window.c',
)

kernel_sources += files(
  'kernels/boxes-floats.c',
  'kernels/boxes.c',
  'kernels/direct.c',
  'kernels/enlarge.c',
  'kernels/general-floats.c',
  'kernels/general.c',
  'kernels/lanes.c',
  'kernels/running-bytes.c',
  'kernels/running-fixed-point.c',
  'kernels/running.c',
)
