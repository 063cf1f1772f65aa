if meson.is_cross_build() or get_option('default_library') == 'static'
  test('release-interface', skip_test, args: 'needs a native build of the shared library')
  subdir_done()
endif

release_script = find_program('interface.py')
release_args = [
  executable('describe', 'describe.c', dependencies: v4l2pix_dep),
  tool,
  get_option('default_library') == 'both' ? public_lib.get_shared_lib() : public_lib,
  public_header,
]

test('release-interface', release_script,
  args: ['check', release_args],
  env: test_env,
  depends: plugin,
  timeout: 300)

run_target('append-release',
  command: ['env',
    'GST_PLUGIN_PATH_1_0=' + meson.project_build_root() / 'gst' / 'elements',
    'GST_REGISTRY=' + meson.current_build_dir() / 'registry.bin',
    release_script.full_path(), 'append', release_args],
  depends: plugin)
