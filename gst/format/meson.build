format_lib = static_library('v4l2pix-format',
  'colorimetry.c',
  'error.c',
  'format.c',
  'frame.c',
  'group.c',
  'layout.c',
  'lookup.c',
  'matrix.c',
  'storage.c',
  'table.c',
  'transfer.c',
  include_directories: project_includes,
  dependencies: [gst_video_dep, libm_dep])

format_dep = declare_dependency(link_with: format_lib,
  include_directories: project_includes,
  dependencies: [gst_video_dep, libm_dep])
