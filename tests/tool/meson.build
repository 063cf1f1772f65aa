if meson.is_cross_build()
  subdir_done()
endif

tool_libraries = ','.join([
  jpeg_dep.found() ? 'jpeg' : 'no-jpeg',
  tiff_dep.found() ? 'tiff' : 'no-tiff'])
foreach name : ['command', 'dng', 'mjpeg', 'notes', 'quirks']
  test('tool-' + name, find_program('test_@0@.py'.format(name)),
    args: [tool, vivid_frames, tool_libraries],
    env: test_env,
    depends: v4lconvert_dep.found() ? [webcam_helper] : [],
    timeout: 600)
endforeach

test('tool-json', find_program('test_json.py'),
  args: executable('print-json', 'print-json.c', dependencies: tool_core_dep))

foreach name : ['quirks', 'rate']
  benchmark('guess-' + name, find_program('../bench/guess_@0@.py'.format(name)),
    args: tool,
    timeout: 1200)
endforeach
