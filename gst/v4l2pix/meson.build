public_header = files('v4l2pix.h')
library_sources = files('converter.c', 'formats.c', 'info.c')
library_name = 'gstreamer-v4l2pix-' + api_version

public_lib = library('gstv4l2pix-' + api_version, library_sources,
  version: '0.0.0',
  dependencies: caps_dep,
  install: true)
install_headers(public_header,
  subdir: 'gstreamer-' + api_version / 'gst' / 'v4l2pix')

import('pkgconfig').generate(public_lib,
  name: library_name,
  filebase: library_name,
  description: 'V4L2 pixel formats, caps and conversion for GStreamer',
  subdirs: 'gstreamer-' + api_version,
  requires: [gst_dep, gst_video_dep])

gir_scanner = find_program('g-ir-scanner', required: get_option('introspection'))
gir_dep = dependency('gobject-introspection-1.0', required: get_option('introspection'))
# The scanner runs a program that it links to the shared library.
gir_is_possible = (not meson.is_cross_build()
  and get_option('default_library') != 'static'
  and get_option('b_sanitize') == 'none')
gir = []
if gir_scanner.found() and gir_dep.found() and (gir_is_possible or get_option('introspection').enabled())
  gir = import('gnome').generate_gir(public_lib,
    sources: [public_header, library_sources],
    namespace: 'GstV4l2Pix',
    nsversion: api_version,
    identifier_prefix: 'GstV4l2Pix',
    symbol_prefix: 'gst_v4l2pix',
    header: 'gst/v4l2pix/v4l2pix.h',
    export_packages: library_name,
    includes: ['Gst-1.0', 'GstVideo-1.0'],
    extra_args: ['--quiet'],
    fatal_warnings: get_option('werror'),
    install: true)
endif
library_dir = meson.current_build_dir()

v4l2pix_dep = declare_dependency(link_with: public_lib,
  include_directories: include_directories('../..'),
  dependencies: [gst_dep, gst_video_dep])
meson.override_dependency(library_name, v4l2pix_dep)
