# Not a meson test: tests/device/run starts it where the vivid driver is.
executable('vivid-capture',
  'faults.c',
  'pictures.c',
  'streaming.c',
  'suite.c',
  build_by_default: false,
  dependencies: [format_dep, rig_dep, vivid_dep])
