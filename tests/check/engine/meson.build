engine_support_dep = declare_dependency(
  link_with: static_library('engine-support',
    'support/evidence.c',
    'support/image.c',
    'support/judge.c',
    'support/peer.c',
    'support/sweep.c',
    'support/triples.c',
    dependencies: [engine_dep, gst_check_dep, reference_dep]),
  include_directories: include_directories('.'),
  dependencies: [engine_dep, gst_check_dep, reference_dep])

engine_tests = {
  'chroma': [],
  'color-matrix': [],
  'guards': [],
  'light': [],
  'matrices': [],
  'pairs': [],
  'peer-gstreamer': [],
  'peer-swscale': [
    dependency('libswscale', required: false),
    dependency('libavutil', required: false),
  ],
  'peer-v4lconvert': [dependency('libv4lconvert', required: false)],
  'peer-zimg': [dependency('zimg', required: false)],
  'pinned': [],
  'properties': [],
  'sensor': [],
  'storage': [],
  'tone-map': [],
  'vivid': [vivid_dep],
}

foreach name, needs : engine_tests
  available = true
  foreach need : needs
    available = available and need.found()
  endforeach
  if not available
    test('engine-' + name, skip_test, args: 'needs the library that it compares with',
      suite: 'engine')
    continue
  endif

  program = executable('engine-' + name, name + '.c',
    c_args: '-DPINNED_FILE="@0@"'.format(meson.current_source_dir() / 'pinned.txt'),
    dependencies: [engine_support_dep, needs])
  test('engine-' + name, program, env: test_env, suite: 'engine', timeout: 300)
  if name == 'pinned'
    run_target('pin-checksums', command: ['env', 'V4L2PIX_TEST_PIN=1', program])
  endif
endforeach

formats_page = executable('formats-page', 'formats-page.c',
  dependencies: [engine_support_dep, vivid_dep])
formats_page_path = meson.project_source_root() / 'docs' / 'formats.md'
test('formats-page', formats_page, args: formats_page_path, suite: 'engine')
run_target('update-formats-page', command: [formats_page, '--write', formats_page_path])
