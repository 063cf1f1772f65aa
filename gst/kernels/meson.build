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

# The one table of vector sets, slowest first; the ORC set comes before them all.
# A set is FOLDER/NAME.c. It is built for the little-endian CPU families that it
# has flags for, and used if the processor has its features (see cpu.h).
vector_sets = [
  {'name': 'neon', 'folder': 'arm', 'features': ['neon'],
   'flags': {'aarch64': [], 'arm': ['-march=armv7-a', '-mfpu=neon']}},
  {'name': 'sse4', 'folder': 'x86', 'features': ['sse4.1'],
   'flags': {'x86_64': ['-msse4.1']}},
  {'name': 'avx2', 'folder': 'x86', 'features': ['avx2'],
   'flags': {'x86_64': ['-mavx2']}},
  {'name': 'avx512', 'folder': 'x86',
   'features': ['avx512bw', 'avx512vl', 'avx512vbmi', 'avx512vbmi2'],
   'flags': {'x86_64': ['-mavx512bw', '-mavx512vl', '-mavx512vbmi', '-mavx512vbmi2']}},
]
intrinsics_headers = {'arm': 'arm_neon.h', 'x86': 'immintrin.h'}

# The source and flags of each set that is built, by name.
built_sets = {}
vector_libs = []
set_rows = []
foreach set : vector_sets
  name = set['name']
  flags = set['flags'].get(host_machine.cpu_family(), [])
  if (host_machine.cpu_family() in set['flags'] and host_machine.endian() == 'little'
      and cc.has_header(intrinsics_headers[set['folder']], args: flags))
    source = set['folder'] / name + '.c'
    built_sets += {name: {'source': 'kernels' / source, 'flags': flags}}
    vector_libs += static_library('v4l2pix-' + name, source,
      c_args: kernel_args + flags,
      override_options: kernel_options,
      include_directories: project_includes,
      dependencies: kernel_deps)
    checks = []
    foreach feature : set['features']
      checks += 'V4L2PIX_CPU_HAS ("@0@")'.format(feature)
    endforeach
    set_rows += 'BUILT (@0@, @1@)'.format(name, ' && '.join(checks))
  else
    set_rows += 'ABSENT (@0@)'.format(name)
  endif
endforeach

# On ARM, ORC leaves half of each register idle in most kernels.
orc_vector_bytes = 8
if host_machine.cpu_family() == 'x86_64'
  orc_has_avx2 = cc.has_header_symbol('orc/orc.h', 'ORC_TARGET_AVX_AVX2', dependencies: orc_dep)
  orc_vector_bytes = orc_has_avx2 ? 32 : 16
endif

configure_file(input: 'set-table.h.in', output: 'set-table.h', configuration: {
  'COUNT': vector_sets.length() + 1,
  'ORC_VECTOR_BYTES': orc_vector_bytes,
  'ROWS': ' '.join(set_rows),
})

kernels_lib = static_library('v4l2pix-kernels',
  'dpcm.c',
  'kernels.c',
  'orc/demosaic.c',
  'orc/planes.c',
  'orc/repacker.c',
  'orc/set.c',
  'orc/to-pixels.c',
  'orc/to-yuv.c',
  'pieces.c',
  'pisp.c',
  'repacker.c',
  'shuffles.c',
  'tables.c',
  'tiles.c',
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
