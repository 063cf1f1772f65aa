foreach name, source : {'dec': 'dec.c', 'dec-protocol': 'protocol.c'}
  test(name, executable(name, source, dependencies: codec_test_dep),
    depends: [plugin, webcam_helper],
    env: test_env,
    timeout: 120)
endforeach
