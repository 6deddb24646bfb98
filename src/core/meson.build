core_sources = files(
  'arena.c',
  'distance.c',
  'erode.c',
  'frame.c',
  'histogram.c',
  'image.c',
  'isa.c',
  'map.c',
  'mask.c',
  'opponent.c',
  'parts.c',
  'resize.c',
  'rows.c',
  'shrink.c',
  'source.c',
  'task.c',
)

# Each of these is compiled once for every instruction set: see isa.h.
kernel_sources = files(
  'kernels/detail.c',
  'kernels/pixels.c',
)

# Each folder adds to the two lists.
subdir('bilateral')
subdir('denoise')
subdir('filter')
subdir('haze')
subdir('labels')
subdir('matting')
subdir('rolling')
subdir('skin')
subdir('tone')
subdir('upsample')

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

# On Windows, longjmp() walks the stack for handlers, and ends the process at a
# frame that it cannot follow. A task has no handlers, so it may just jump.
jump_args = []
if host_machine.system() == 'windows'
  jump_args += '-D__USE_MINGW_SETJMP_NON_SEH'
endif

kernel_libraries = []
foreach isa, flags : instruction_sets
  kernel_libraries += static_library(
    'kernels-' + isa,
    kernel_sources,
    c_pch: precompiled.get('kernels', []),
    c_args: math_args + flags + ['-DGF_KERNEL_ISA=' + isa],
    include_directories: source_root,
    gnu_symbol_visibility: 'hidden',
  )
endforeach

core = declare_dependency(
  link_with: static_library(
    'core',
    core_sources,
    c_args: math_args + jump_args,
    link_whole: kernel_libraries,
    include_directories: source_root,
    gnu_symbol_visibility: 'hidden',
  ),
  include_directories: source_root,
  dependencies: cc.find_library('m', required: false),
)
