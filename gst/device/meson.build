gst_allocators_dep = dependency('gstreamer-allocators-1.0', version: gst_required)
device_deps = [format_dep, gst_allocators_dep]

device_lib = static_library('v4l2pix-device',
  'controls.c',
  'directory.c',
  'input.c',
  'media-graph.c',
  'media-modes.c',
  'media.c',
  'memory.c',
  'modes.c',
  'node.c',
  'pads.c',
  'queue.c',
  'rates.c',
  'sensor-rate.c',
  'snapshot.c',
  'syscalls.c',
  dependencies: device_deps)

device_dep = declare_dependency(link_with: device_lib, dependencies: device_deps)
