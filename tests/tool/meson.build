if meson.is_cross_build()
  subdir_done()
endif

test('tool-command', find_program('test_command.py'),
  args: [tool, vivid_frames, jpeg_dep.found() ? 'jpeg' : 'no-jpeg'],
  env: test_env,
  depends: v4lconvert_dep.found() ? [webcam_helper] : [],
  timeout: 600)

test('tool-json', find_program('test_json.py'),
  args: executable('print-json', 'print-json.c', dependencies: tool_core_dep))

benchmark('guess-rate', find_program('../bench/guess_rate.py'),
  args: tool,
  timeout: 1200)
