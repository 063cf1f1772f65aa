# Debian has a pkg-config file only for the whole of OpenCV.
opencv_dep = dependency('', required: false)
if add_languages('cpp', required: false, native: false)
  cpp = meson.get_compiler('cpp')
  opencv_args = ['-isystem', '/usr/include/opencv4']
  opencv_imgproc = cpp.find_library('opencv_imgproc', required: false)
  if opencv_imgproc.found() and cpp.has_header('opencv2/imgproc.hpp', args: opencv_args)
    opencv_dep = declare_dependency(compile_args: opencv_args,
      dependencies: [opencv_imgproc, cpp.find_library('opencv_core')])
  endif
endif

subdir('speed')
benchmark('pisp', executable('bench-pisp', 'pisp.c',
  dependencies: [codecs_dep, engine_dep]))
