benchmark('negotiation',
  executable('negotiation', 'negotiation.c',
    include_directories: project_includes,
    dependencies: gst_check_dep),
  env: test_env,
  depends: plugin)
