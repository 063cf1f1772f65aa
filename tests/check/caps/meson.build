foreach name : ['buffer', 'caps', 'high-bits', 'labels', 'misreports', 'options']
  test('caps-' + name,
    executable(name, name + '.c', dependencies: [harness_dep, caps_dep, vivid_dep]),
    env: test_env,
    depends: plugin)
endforeach
