# Preloaded by run-test. It is not instrumented itself.
shared_module('glib-locks', 'glib-locks.c',
  c_args: '-D_GNU_SOURCE',
  include_directories: project_includes,
  dependencies: [gst_dep, cc.find_library('dl', required: false)],
  override_options: ['b_sanitize=none'],
  build_by_default: get_option('b_sanitize') == 'thread')
