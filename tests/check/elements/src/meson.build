rig_dep = declare_dependency(
  link_with: static_library('check-rig', 'rig.c', dependencies: harness_dep),
  dependencies: [harness_dep, gst_allocators_dep])

# The elements are linked in, with the fake in place of device/syscalls.c, so
# the real plugin must not be found.
capture_env = environment()
capture_env.set('GST_REGISTRY', meson.current_build_dir() / 'registry.bin')
capture_env.set('GST_PLUGIN_PATH_1_0', '')
capture_env.set('CK_DEFAULT_TIMEOUT', '120')

test('src',
  executable('src',
    'buffers.c',
    'fake-media.c',
    'fake-settings.c',
    'fake.c',
    'faults.c',
    'live.c',
    'media.c',
    'negotiation.c',
    'probe.c',
    'quirks.c',
    'suite.c',
    c_args: '-D_GNU_SOURCE',
    dependencies: [elements_dep, rig_dep]),
  env: capture_env,
  timeout: 180)
