caps_lib = static_library('v4l2pix-caps',
  'buffer-layout.c',
  'buffer.c',
  'caps-choose.c',
  'caps-read.c',
  'caps-template.c',
  'caps-write.c',
  'fields.c',
  'label.c',
  'merge.c',
  'stock.c',
  'text.c',
  'v4l2format.c',
  dependencies: format_dep)

caps_dep = declare_dependency(link_with: caps_lib, dependencies: format_dep)

options_dep = declare_dependency(
  link_with: static_library('v4l2pix-options', 'options.c', dependencies: engine_dep),
  dependencies: engine_dep)

public_header = files('v4l2pix.h')
subdir('public')
