coded_dep = declare_dependency(
  link_with: static_library('coded', 'coded.c', 'coded-webcam.c',
    dependencies: codecs_dep),
  include_directories: '.',
  dependencies: codecs_dep)

codec_test_deps = [bench_dep, caps_dep, coded_dep]
codec_test_lib = static_library('check-codecs', 'pipeline.c', 'stream.c',
  dependencies: codec_test_deps)

codec_tests = [
  'dec', 'dec-protocol', 'hextile', 'pisp', 's5c', 'sdr', 'standard', 'tm6000',
]
if v4lconvert_dep.found()
  codec_tests += 'webcam'
endif

foreach name : codec_tests
  test('codecs-' + name,
    executable('codecs-' + name, name + '.c',
      c_args: '-DSCRATCH_DIR="@0@"'.format(meson.current_build_dir()),
      link_with: codec_test_lib,
      dependencies: codec_test_deps),
    depends: [plugin, webcam_helper],
    env: test_env,
    timeout: 120)
endforeach
