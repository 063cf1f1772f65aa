# One folder of gst-check programs for each part of gst/.
subdir('common')
subdir('format')
subdir('caps')
subdir('tool')
subdir('codecs')
subdir('library')
subdir('conversion')
subdir('convert')
