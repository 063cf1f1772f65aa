# Each layer uses only those listed before it.
subdir('format')
