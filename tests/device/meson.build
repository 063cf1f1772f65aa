# Only tests/device/run can start it, in a machine that has the drivers.
executable('device-capture',
  'faults.c',
  'loopback.c',
  'media.c',
  'pictures.c',
  'stock.c',
  'streaming.c',
  'suite.c',
  'usb-camera.c',
  'webcam.c',
  build_by_default: false,
  dependencies: [format_dep, rig_dep, vivid_dep])

test('device', skip_test, args: 'needs real drivers; see tests/run --device')
