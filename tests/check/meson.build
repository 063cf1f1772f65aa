# One folder of gst-check programs for each folder of gst/.
subdir('common')
subdir('format')
subdir('engine')
subdir('kernels')
subdir('caps')
subdir('codecs')
subdir('v4l2pix')
subdir('elements')
subdir('tool')
# These concern all of them.
subdir('look')
subdir('safety')
