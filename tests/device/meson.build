# Only tests/device/run can start it, in a machine that has the vivid driver.
executable('vivid-capture',
  'faults.c',
  'pictures.c',
  'streaming.c',
  'suite.c',
  build_by_default: false,
  dependencies: [format_dep, rig_dep, vivid_dep])

test('device', skip_test, args: 'needs the vivid driver; see tests/run --device')
