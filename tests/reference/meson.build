# The reference must not see the product: it gets config.h and GLib alone.
reference_dep = declare_dependency(
  link_with: static_library('reference',
    'bits.c',
    'coding.c',
    'color.c',
    'compare.c',
    'convert.c',
    'formats.c',
    'frame.c',
    'geometry.c',
    'light.c',
    'picture.c',
    'resample.c',
    'tone.c',
    include_directories: include_directories('../..'),
    dependencies: [dependency('glib-2.0'), libm_dep]),
  include_directories: include_directories('..'),
  dependencies: libm_dep)
