project('consumer', 'c', default_options: ['warning_level=2', 'werror=true'])

executable('consumer', 'consumer.c',
  dependencies: dependency('gstreamer-v4l2pix-1.0'))
