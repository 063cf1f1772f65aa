# One folder of gst-check programs for each part of gst/.
subdir('tool')
