test('sdr', executable('sdr', 'sdr.c', dependencies: codec_test_dep),
  depends: plugin,
  env: test_env,
  timeout: 120)
