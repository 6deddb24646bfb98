core_sources = files(
  'arena.c',
  'bilateral.c',
  'clusters.c',
  'dealer.c',
  'denoise.c',
  'erode.c',
  'filter.c',
  'fixed-point.c',
  'flash.c',
  'grade.c',
  'haze-measure.c',
  'haze.c',
  'histogram.c',
  'image.c',
  'isa.c',
  'labels-snap.c',
  'labels.c',
  'map.c',
  'matting/adjust.c',
  'matting/cutout.c',
  'matting/distance.c',
  'matting/enlarge.c',
  'matting/estimate.c',
  'matting/foreground.c',
  'matting/laplacian.c',
  'matting/mixture.c',
  'matting/overview.c',
  'matting/palette.c',
  'matting/rough.c',
  'matting/sparse.c',
  'matting/trimap.c',
  'mean.c',
  'models.c',
  'noise-measure.c',
  'noise-survey.c',
  'noise.c',
  'pyramid.c',
  'resize.c',
  'rows.c',
  'shrink.c',
  'source.c',
  'strip-general.c',
  'strip-running.c',
  'task.c',
  'upsample.c',
  'window.c',
)

# Each of these is compiled once for every instruction set: see isa.h.
kernel_sources = files(
  'kernels/boxes.c',
  'kernels/cosines.c',
  'kernels/detail.c',
  'kernels/gauss.c',
  'kernels/general.c',
  'kernels/laplacian.c',
  'kernels/mixture.c',
  'kernels/noise.c',
  'kernels/lanes.c',
  'kernels/pixels.c',
  'kernels/running.c',
  'kernels/running-fixed-point.c',
  'kernels/tone.c',
  'kernels/veil.c',
)

instruction_sets = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += {
    'avx2': ['-mavx2', '-mfma'],
    'avx512': [
      '-mavx512f', '-mavx512dq', '-mavx512bw', '-mavx512vl', '-mfma',
      '-mprefer-vector-width=512',
    ],
  }
endif

# None of these changes a result beyond fusing a product with a sum. They let
# the compiler turn comparisons and square roots into vector code.
math_args = cc.get_supported_arguments(
  '-ffp-contract=fast', '-fno-math-errno', '-fno-trapping-math',
)

# On Windows, GCC cannot align the stack for wide vectors.
if host_machine.system() == 'windows' and cc.get_id() == 'gcc'
  math_args += cc.get_supported_arguments('-Wa,-muse-unaligned-vector-move')
endif

kernel_libraries = []
foreach isa, flags : instruction_sets
  kernel_libraries += static_library(
    'kernels-' + isa,
    kernel_sources,
    c_args: math_args + flags + ['-DGF_KERNEL_ISA=' + isa],
    include_directories: source_root,
    gnu_symbol_visibility: 'hidden',
  )
endforeach

core = declare_dependency(
  link_with: static_library(
    'core',
    core_sources,
    c_args: math_args,
    link_whole: kernel_libraries,
    include_directories: source_root,
    gnu_symbol_visibility: 'hidden',
  ),
  include_directories: source_root,
  dependencies: cc.find_library('m', required: false),
)
