# Outside the tests proper, since examples/run converts these frames too.
subdir('scene')
subdir('vivid')

if not gst_check_dep.found()
  subdir_done()
endif

test_env = environment()
test_env.set('GST_REGISTRY', meson.current_build_dir() / 'registry.bin')
test_env.set('GST_PLUGIN_PATH_1_0', meson.project_build_root() / 'gst' / 'elements')
test_env.set('CK_DEFAULT_TIMEOUT', '120')
# Freed blocks that an allocator keeps back would hide leaks, or look like them.
test_env.set('G_SLICE', 'always-malloc')
test_env.set('GLIBC_TUNABLES', 'glibc.malloc.tcache_count=0')
if v4lconvert_dep.found()
  test_env.set('V4L2PIX_WEBCAM_HELPER', webcam_helper.full_path())
endif

# Registers a test that this build leaves out, so that it is counted as skipped:
#   test('NAME', skip_test, args: 'needs libfoo')
skip_test = find_program('skip')

subdir('reference')
subdir('bench')
subdir('check')
subdir('device')
subdir('fuzz')
subdir('packaging')
subdir('sanitizers')
subdir('bench/quality')
subdir('bench/negotiation')
subdir('tool')
subdir('release')
subdir('stock')
subdir('docs')
