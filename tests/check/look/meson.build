look_needs = [harness_dep, v4l2pix_dep, scene_dep, reference_dep]
look_rig = static_library('look-rig', 'rig.c', dependencies: look_needs)

foreach name : ['bayer', 'element', 'grey', 'half', 'notes', 'tuning']
  test('look-' + name,
    executable(name, name + '.c',
      c_args: '-DHAS_YAML=@0@'.format(yaml_dep.found().to_int()),
      link_with: look_rig,
      dependencies: look_needs),
    env: test_env,
    depends: plugin,
    timeout: 120)
endforeach
