coded_dep = declare_dependency(
  link_with: static_library('coded', 'coded.c', 'coded-webcam.c',
    dependencies: codecs_dep),
  include_directories: '.',
  dependencies: codecs_dep)

stream_lib = static_library('coded-stream', 'stream.c',
  dependencies: [coded_dep, gst_check_dep])

codec_tests = ['hextile', 's5c', 'tm6000']

foreach name : codec_tests
  test('codecs-' + name,
    executable('codecs-' + name, name + '.c',
      link_with: stream_lib,
      dependencies: [coded_dep, gst_check_dep]),
    env: test_env,
    timeout: 120)
endforeach

# An emulator cannot start the helper program.
if v4lconvert_dep.found() and not meson.is_cross_build()
  test('codecs-webcam',
    executable('codecs-webcam', 'webcam.c',
      c_args: '-DSCRATCH_DIR="@0@"'.format(meson.current_build_dir()),
      link_with: stream_lib,
      dependencies: [coded_dep, gst_check_dep]),
    depends: webcam_helper,
    env: test_env,
    timeout: 120)
endif
