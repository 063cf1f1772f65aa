foreach name : ['converter', 'formats']
  test('library-' + name,
    executable(name, name + '.c', dependencies: [harness_dep, v4l2pix_dep, vivid_dep]),
    env: test_env)
endforeach

test('library-agreement',
  executable('agreement', 'agreement.c',
    # A cross-built command cannot be started.
    c_args: '-DCOMMAND="@0@"'.format(meson.is_cross_build() ? '' : tool.full_path()),
    dependencies: [harness_dep, v4l2pix_dep]),
  env: test_env,
  depends: [plugin, tool])

test('library-static-plugin',
  executable('static-plugin', 'static-plugin.c',
    dependencies: [gst_check_dep, elements_dep]),
  env: {
    'GST_PLUGIN_PATH_1_0': '',
    'GST_PLUGIN_SYSTEM_PATH_1_0': '',
    'GST_REGISTRY': meson.current_build_dir() / 'empty-registry.bin',
  })

test('example-negotiation', negotiation_example, env: test_env, depends: plugin)

if meson.is_cross_build()
  foreach name : ['library-cxx', 'library-exports', 'example-convert-frame',
      'example-own-buffers', 'example-python']
    test(name, skip_test, args: 'needs a native build')
  endforeach
  subdir_done()
endif

if add_languages('cpp', required: false, native: false)
  test('library-cxx', executable('cxx', 'cxx.cc', dependencies: v4l2pix_dep),
    env: test_env)
else
  test('library-cxx', skip_test, args: 'needs a C++ compiler')
endif

if get_option('default_library') != 'static'
  test('library-exports', find_program('exports.sh'),
    args: [public_header, public_lib])
else
  test('library-exports', skip_test, args: 'needs the shared library')
endif

run_example = find_program('examples.sh')
test('example-convert-frame', run_example,
  args: ['frame', vivid_dir, convert_frame_example],
  env: test_env,
  depends: vivid_frames)
test('example-own-buffers', run_example,
  args: ['own-buffers', own_buffers_example],
  env: test_env,
  depends: plugin)

# A distribution's Python has its modules; the first on the path may not.
gi_python = find_program('/usr/bin/python3', 'python3', required: false)
if gir.length() > 0 and gi_python.found() and run_command(gi_python, '-c', 'import gi', check: false).returncode() == 0
  test('example-python', run_example,
    args: ['frame', vivid_dir, 'env', 'GI_TYPELIB_PATH=' + library_dir,
      'LD_LIBRARY_PATH=' + library_dir, gi_python.full_path(), python_example],
    env: test_env,
    depends: [gir, vivid_frames])
else
  test('example-python', skip_test, args: 'needs introspection and PyGObject')
endif
