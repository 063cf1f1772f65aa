foreach name : ['bayer2rgb', 'hostile', 'soak']
  test('safety-' + name,
    executable('safety-' + name, name + '.c',
      c_args: get_option('b_sanitize') == 'none' ? [] : '-DSANITIZED',
      dependencies: [harness_dep, format_dep]),
    env: test_env,
    depends: plugin,
    timeout: 120)
endforeach

test('safety-orc-arrays', find_program('orc-arrays'), args: orc_programs)

checksums = executable('checksums', 'checksums.c', dependencies: [caps_dep, engine_dep])

# tests/run --target leaves here what the build machine computes.
expected_checksums = meson.project_build_root() / 'expected-checksums.txt'
if import('fs').exists(expected_checksums)
  test('safety-checksums', checksums, args: expected_checksums, env: test_env, timeout: 120)
else
  test('safety-checksums', skip_test, args: 'compares two targets; see tests/run --target')
endif
