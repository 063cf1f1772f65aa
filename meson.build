project('gst-v4l2pix', 'c',
  version: '0.2.0',
  license: 'LGPL-2.1-or-later',
  meson_version: '>= 0.56',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'])

api_version = '1.0'
gst_required = '>= 1.18'
cc = meson.get_compiler('c')

gst_dep = dependency('gstreamer-1.0', version: gst_required)
gst_base_dep = dependency('gstreamer-base-1.0', version: gst_required)
gst_video_dep = dependency('gstreamer-video-1.0', version: gst_required)
orc_dep = dependency('orc-0.4', version: '>= 0.4.32')
libm_dep = cc.find_library('m', required: false)

add_project_arguments('-DHAVE_CONFIG_H', cc.get_supported_arguments(
  '-Wno-unused-parameter',
  '-Wno-missing-field-initializers',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wvla',
  '-fno-strict-aliasing',
  '-fvisibility=hidden',
  # Fused multiply-adds would give other bytes on processors that have them.
  '-ffp-contract=off',
), language: 'c')

config = configuration_data()
config.set_quoted('PACKAGE', meson.project_name())
config.set_quoted('VERSION', meson.project_version())

# config.h, <gst/v4l2pix/v4l2pix.h>, and the private headers by their layer.
project_includes = include_directories('.', 'gst')
plugins_install_dir = get_option('libdir') / 'gstreamer-1.0'

subdir('gst')

gst_check_dep = dependency('gstreamer-check-1.0', version: gst_required,
  required: get_option('tests'))
if gst_check_dep.found()
  subdir('examples')
endif
subdir('tests')

configure_file(output: 'config.h', configuration: config)
