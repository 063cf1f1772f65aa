test('parse',
  executable('parse', 'parse.c', dependencies: [harness_dep, caps_dep, vivid_dep]),
  env: test_env,
  depends: plugin)
