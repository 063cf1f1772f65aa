libyuv_dep = cc.find_library('yuv', has_headers: 'libyuv.h', required: false)
peers = {
  'libyuv': ['peer-libyuv.c', [libyuv_dep]],
  'swscale': ['peer-swscale.c', [
    dependency('libswscale', required: false),
    dependency('libavutil', required: false),
  ]],
  'zimg': ['peer-zimg.c', [dependency('zimg', required: false)]],
}
if opencv_dep.found()
  peers += {'opencv': ['peer-opencv.cc', [opencv_dep]]}
endif

peer_sources = []
peer_args = []
peer_deps = []
foreach name, peer : peers
  available = true
  foreach need : peer[1]
    available = available and need.found()
  endforeach
  if available
    peer_sources += peer[0]
    peer_args += '-DHAVE_' + name.to_upper()
    peer_deps += peer[1]
  endif
endforeach

speed = executable('speed',
  'cases.c', 'chart.c', 'contest.c', 'main.c', 'pairs.c', 'race.c', 'scaling.c',
  peer_sources,
  c_args: peer_args,
  dependencies: [engine_dep, gst_check_dep, peer_deps])
foreach part : ['race', 'pairs', 'scaling']
  benchmark(part, speed, args: part, env: test_env, timeout: 1800)
endforeach

benchmark('overrides',
  executable('overrides', 'overrides.c', 'contest.c', 'engine-contender.c',
    link_args: '-Wl,--wrap=v4l2pix_kernels_choose',
    dependencies: [caps_dep, gst_check_dep]),
  env: test_env, timeout: 1800)

# What model-neon needs: one from the aarch64 build, one from the native one.
if libyuv_dep.found()
  executable('once', 'once.c', 'cases.c', 'engine-contender.c', 'peer-libyuv.c',
    dependencies: [caps_dep, libyuv_dep])
endif
shared_module('qemu-trace', 'qemu-trace.c', include_directories: project_includes)
