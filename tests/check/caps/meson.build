foreach name : ['buffer', 'caps', 'label', 'parse']
  test('caps-' + name,
    executable(name, name + '.c', dependencies: [bench_dep, caps_dep, vivid_dep]),
    env: test_env,
    depends: plugin)
endforeach
