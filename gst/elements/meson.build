element_sources = files(
  'capture/answer.c',
  'capture/cadence.c',
  'capture/framer.c',
  'capture/negotiate.c',
  'capture/probe.c',
  'capture/stream.c',
  'convert/allocation.c',
  'convert/choose-color.c',
  'convert/choose-field.c',
  'convert/fixate.c',
  'convert/loss.c',
  'convert/metas.c',
  'convert/pairing.c',
  'convert/planning.c',
  'convert/properties.c',
  'convert/refusal.c',
  'convert/scan.c',
  'convert/share.c',
  'convert/stream.c',
  'convert/task.c',
  'convert/transform.c',
  'convert/values.c',
  'decoutput.c',
  'decpool.c',
  'decqos.c',
  'enums.c',
  'gstv4l2pixconvert.c',
  'gstv4l2pixdec.c',
  'gstv4l2pixdeviceprovider.c',
  'gstv4l2pixlabel.c',
  'gstv4l2pixparse.c',
  'gstv4l2pixsdr.c',
  'gstv4l2pixsrc.c',
  'labelprops.c',
  'offer.c',
  'plugin.c',
  'relabel.c',
  'stamper.c',
  'summary.c',
  'timeline.c',
)

element_deps = [
  caps_dep,
  codecs_dep,
  device_dep,
  engine_dep,
  gst_base_dep,
  options_dep,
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
