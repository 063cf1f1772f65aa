foreach name : ['guess', 'report']
  test('tool-' + name,
    executable('tool-' + name, name + '.c',
      c_args: '-DREPORT_DIR="@0@"'.format(meson.current_source_dir() / 'reports'),
      dependencies: [tool_core_dep, gst_check_dep]),
    env: test_env,
    timeout: 120)
endforeach
