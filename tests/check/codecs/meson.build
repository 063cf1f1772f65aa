coded_dep = declare_dependency(
  link_with: static_library('coded', 'coded.c', 'coded-webcam.c',
    dependencies: codecs_dep),
  include_directories: '.',
  dependencies: codecs_dep)

codec_test_deps = [harness_dep, caps_dep, coded_dep]
codec_test_dep = declare_dependency(
  link_with: static_library('check-codecs', 'pipeline.c', 'stream.c',
    dependencies: codec_test_deps),
  compile_args: '-DSCRATCH_DIR="@0@"'.format(meson.current_build_dir()),
  dependencies: codec_test_deps)

codec_tests = ['hextile', 'pisp', 's5c', 'standard', 'tm6000']
if v4lconvert_dep.found()
  codec_tests += 'webcam'
else
  test('codecs-webcam', skip_test, args: 'needs libv4lconvert')
endif

foreach name : codec_tests
  test('codecs-' + name,
    executable('codecs-' + name, name + '.c', dependencies: codec_test_dep),
    depends: [plugin, webcam_helper],
    env: test_env,
    timeout: 120)
endforeach
