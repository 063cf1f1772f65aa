foreach name : ['colorimetry', 'layout', 'lookup']
  test('format-' + name,
    executable(name, name + '.c', dependencies: [harness_dep, format_dep, vivid_dep]),
    env: test_env)
endforeach

avutil_dep = dependency('libavutil', required: false)
if avutil_dep.found()
  test('format-ffmpeg-names',
    executable('ffmpeg-names', 'ffmpeg-names.c',
      dependencies: [harness_dep, format_dep, avutil_dep]),
    env: test_env)
else
  test('format-ffmpeg-names', skip_test, args: 'needs libavutil')
endif
