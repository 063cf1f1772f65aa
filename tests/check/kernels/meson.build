test('kernels-orc', executable('kernels-orc', 'orc.c',
    c_args: '-DORC_FOLDER="@0@"'.format(meson.project_source_root() / 'gst/kernels/orc'),
    dependencies: [gst_check_dep, kernels_dep]),
  env: test_env)
