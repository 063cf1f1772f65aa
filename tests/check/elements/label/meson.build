test('label',
  executable('label', 'label.c', dependencies: [harness_dep, caps_dep, vivid_dep]),
  env: test_env,
  depends: plugin)
