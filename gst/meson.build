# Each layer uses only those listed before it.
subdir('format')
subdir('kernels')
subdir('engine')
subdir('device')
subdir('v4l2pix')
subdir('codecs')
subdir('elements')
subdir('tool')
