subdir('orc')

# Kernels count on inlining and vectorising, so they are always optimised.
kernel_options = ['optimization=3']
kernel_args = cc.get_supported_arguments('-fno-trapping-math', '-Wno-psabi')
if get_option('b_sanitize') != 'none' or get_option('b_coverage')
  # Instrumenting each inlined copy would take minutes.
  kernel_options = ['optimization=1']
  kernel_args += '-DV4L2PIX_INSTRUMENTED'
endif
kernel_deps = [dependency('glib-2.0'), orc_dep]

# Name, folder, compiler flags.
vector_sets = []
if host_machine.cpu_family() == 'x86_64'
  vector_sets += [
    ['avx2', 'x86', ['-mavx2']],
    ['avx512', 'x86', ['-mavx512bw', '-mavx512vl', '-mavx512vbmi', '-mavx512vbmi2']],
  ]
elif host_machine.cpu_family() == 'aarch64' and host_machine.endian() == 'little'
  vector_sets += [['neon', 'arm', []]]
elif host_machine.cpu_family() == 'arm' and host_machine.endian() == 'little'
  if cc.has_header('arm_neon.h', args: ['-march=armv7-a', '-mfpu=neon'])
    vector_sets += [['neon', 'arm', ['-march=armv7-a', '-mfpu=neon']]]
  endif
endif

vector_libs = []
foreach set : vector_sets
  if set[2].length() == 0 or cc.has_multi_arguments(set[2])
    config.set('HAVE_' + set[0].to_upper(), 1)
    vector_libs += static_library('v4l2pix-' + set[0], set[1] / set[0] + '.c',
      c_args: kernel_args + set[2],
      override_options: kernel_options,
      include_directories: project_includes,
      dependencies: kernel_deps)
  endif
endforeach

kernels_lib = static_library('v4l2pix-kernels',
  'dpcm.c',
  'kernels.c',
  'orc/columns.c',
  'orc/planes.c',
  'orc/set.c',
  'orc/to-pixels.c',
  'orc/to-yuv.c',
  'pisp.c',
  'repacker.c',
  'runs.c',
  'shuffles.c',
  'tables.c',
  orc_headers,
  c_args: kernel_args,
  override_options: kernel_options,
  link_with: [orc_lib, vector_libs],
  include_directories: project_includes,
  dependencies: kernel_deps)

kernels_dep = declare_dependency(link_with: kernels_lib,
  sources: orc_headers,
  include_directories: project_includes,
  dependencies: kernel_deps)
