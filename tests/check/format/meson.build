foreach name : ['colorimetry', 'layout', 'lookup']
  test('format-' + name,
    executable(name, name + '.c', dependencies: [bench_dep, format_dep, vivid_dep]),
    env: test_env)
endforeach

test('format-videoconvert',
  executable('videoconvert', 'videoconvert.c', dependencies: bench_dep),
  env: test_env,
  depends: plugin,
  timeout: 120)
