# Built along with the tests, which run them.
convert_frame_example = executable('convert-frame', 'convert-frame.c',
  dependencies: v4l2pix_dep)
own_buffers_example = executable('own-buffers', 'own-buffers.c',
  dependencies: v4l2pix_dep)
negotiation_example = executable('negotiation-test', 'negotiation-test.c',
  dependencies: [v4l2pix_dep, gst_check_dep])
python_example = files('convert_frame.py')
