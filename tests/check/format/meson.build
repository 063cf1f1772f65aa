foreach name : ['colorimetry', 'layout', 'lookup']
  test('format-' + name,
    executable(name, name + '.c', dependencies: [harness_dep, format_dep, vivid_dep]),
    env: test_env)
endforeach
