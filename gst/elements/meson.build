element_sources = files(
  'common/caps-summary.c',
  'common/enums.c',
  'common/format-properties.c',
  'common/negotiation.c',
  'common/timestamps.c',
  'convert/allocation.c',
  'convert/caps-pair.c',
  'convert/field-flags.c',
  'convert/field-pairing.c',
  'convert/gstv4l2pixconvert.c',
  'convert/input.c',
  'convert/metas.c',
  'convert/passthrough.c',
  'convert/plan-notes.c',
  'convert/processor.c',
  'convert/properties.c',
  'convert/refusal.c',
  'convert/trial.c',
  'dec/buffers.c',
  'dec/gstv4l2pixdec.c',
  'dec/output.c',
  'dec/pool.c',
  'dec/qos.c',
  'label/gstv4l2pixlabel.c',
  'label/override.c',
  'parse/gstv4l2pixparse.c',
  'parse/seek-info.c',
  'plugin.c',
  'sdr/gstv4l2pixsdr.c',
  'src/buffer-builder.c',
  'src/configure.c',
  'src/device-access.c',
  'src/driver-format.c',
  'src/frame-clock.c',
  'src/gstv4l2pixdeviceprovider.c',
  'src/gstv4l2pixsrc.c',
  'src/negotiate.c',
  'src/probe.c',
  'src/request.c',
  'src/short-frames.c',
  'src/stream.c',
)

element_deps = [
  caps_dep,
  codecs_dep,
  device_dep,
  engine_dep,
  gst_base_dep,
]

# For programs that link the elements in: GST_PLUGIN_STATIC_REGISTER (v4l2pix).
elements_lib = static_library('v4l2pix-elements', element_sources,
  dependencies: element_deps)
elements_dep = declare_dependency(link_with: elements_lib,
  dependencies: element_deps)

plugin = library('gstv4l2pix',
  objects: elements_lib.extract_all_objects(recursive: false),
  dependencies: element_deps,
  install: true,
  install_dir: plugins_install_dir)

if meson.version().version_compare('>= 0.58')
  devenv = environment()
  devenv.prepend('GST_PLUGIN_PATH', meson.current_build_dir())
  meson.add_devenv(devenv)
endif

if get_option('default_library') != 'shared'
  import('pkgconfig').generate(plugin,
    description: 'The v4l2pix plugin, for linking statically',
    install_dir: plugins_install_dir / 'pkgconfig')
endif
