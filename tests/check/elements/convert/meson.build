gst_allocators_dep = dependency('gstreamer-allocators-1.0', version: gst_required)
convert_rig = static_library('convert-rig', 'rig.c',
  dependencies: [harness_dep, caps_dep, gst_allocators_dep])

# The tracer warns of leaks at exit, which gst-check takes for a failure.
leaks_env = test_env
leaks_env.set('GST_TRACERS', 'leaks')

foreach name : ['choices', 'crop', 'dmabuf', 'errors', 'fields', 'memory',
    'metadata', 'pipelines', 'properties', 'sensors', 'strides', 'threads', 'unstated']
  test('convert-' + name,
    executable(name, name + '.c',
      link_with: convert_rig,
      dependencies: [harness_dep, caps_dep, vivid_dep, gst_base_dep,
        gst_allocators_dep]),
    env: leaks_env,
    depends: plugin,
    timeout: 120)
endforeach

test('convert-stock-formats',
  executable('stock-formats', 'stock-formats.c', dependencies: harness_dep),
  env: test_env,
  depends: plugin,
  timeout: 120)
