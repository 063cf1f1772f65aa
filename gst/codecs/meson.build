codecs_sources = ['decoder.c', 'hextile.c', 'pisp.c', 'radio.c', 's5c.c', 'tm6000.c']
codecs_deps = [format_dep, gst_base_dep, kernels_dep]

# Only the helper program links to libv4lconvert.
v4lconvert_dep = dependency('libv4lconvert', required: get_option('libv4lconvert'))
webcam_helper = []
if v4lconvert_dep.found()
  webcam_helper_name = 'gst-v4l2pix-webcam-helper'
  webcam_helper_dir = get_option('libexecdir') / 'gstreamer-1.0'
  webcam_helper = executable(webcam_helper_name, 'webcam-helper.c',
    c_args: '-D_GNU_SOURCE',
    include_directories: project_includes,
    dependencies: v4lconvert_dep,
    install: true,
    install_dir: webcam_helper_dir)

  config.set('HAVE_LIBV4LCONVERT', 1)
  config.set_quoted('WEBCAM_HELPER_NAME', webcam_helper_name)
  config.set_quoted('WEBCAM_HELPER_DIR', get_option('prefix') / webcam_helper_dir)
  config.set_quoted('PLUGINS_DIR', get_option('prefix') / plugins_install_dir)
  codecs_sources += ['subprocess.c', 'webcam.c']
  codecs_deps += cc.find_library('dl', required: false)
endif

codecs_lib = static_library('v4l2pix-codecs', codecs_sources,
  c_args: '-D_GNU_SOURCE',
  dependencies: codecs_deps)

codecs_dep = declare_dependency(link_with: codecs_lib, dependencies: codecs_deps)
