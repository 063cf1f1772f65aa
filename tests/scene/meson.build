scene_needs = [dependency('glib-2.0'), libm_dep]
scene_dep = declare_dependency(
  link_with: static_library('scene', 'scene.c', 'sensor.c',
    include_directories: project_includes,
    dependencies: scene_needs),
  include_directories: include_directories('..'),
  dependencies: scene_needs)

executable('capture-scene', 'capture-scene.c',
  include_directories: project_includes,
  dependencies: scene_dep)
