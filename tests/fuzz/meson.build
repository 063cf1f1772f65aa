describe_dep = declare_dependency(
  link_with: static_library('fuzz-describe', 'describe.c', dependencies: caps_dep),
  dependencies: caps_dep)

# Each target NAME is NAME.c, with its kept inputs in inputs/NAME/, and lists
# the layers that it calls directly. decoder.c is webcam too.
fuzz_targets = {
  'conversion': [describe_dep, engine_dep],
  'decoder': [coded_dep],
  'guess': [tool_core_dep],
  'negotiation': [describe_dep],
  'parse': [describe_dep],
  'report': [tool_core_dep],
  'v4l2format': [caps_dep],
  'webcam': [coded_dep],
}

if yaml_dep.found()
  fuzz_targets += {'tuning': [engine_dep]}
else
  test('fuzz-tuning', skip_test, args: 'needs libyaml')
endif

fuzz_lib = static_library('fuzz', 'fuzz.c',
  get_option('fuzzing') ? [] : 'replay.c',
  include_directories: project_includes,
  dependencies: gst_dep)

foreach name, layers : fuzz_targets
  fuzzer = executable('fuzz-' + name, name == 'webcam' ? 'decoder.c' : name + '.c',
    c_args: '-DFUZZ_WEBCAM=@0@'.format(name == 'webcam' ? 1 : 0),
    link_args: get_option('fuzzing') ? '-fsanitize=fuzzer' : [],
    link_whole: fuzz_lib,
    include_directories: project_includes,
    dependencies: [gst_check_dep, gst_video_dep, layers])

  if not get_option('fuzzing')
    test('fuzz-' + name, fuzzer,
      args: meson.current_source_dir() / 'inputs' / name,
      depends: plugin,
      env: test_env,
      timeout: 120)
  else
    test('fuzz-' + name, skip_test, args: 'is built for libFuzzer; see tests/fuzz/run')
  endif
endforeach
