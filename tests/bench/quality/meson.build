# The figures in docs/colorimetry.md. Each program needs its rivals' libraries.
swscale_dep = dependency('libswscale', required: false)
avutil_dep = dependency('libavutil', required: false)
yuv_dep = cc.find_library('yuv', has_headers: 'libyuv.h', required: false)
if swscale_dep.found() and avutil_dep.found() and yuv_dep.found()
  executable('matrix-error', 'matrix-error.c',
    dependencies: [engine_support_dep, avutil_dep, swscale_dep, yuv_dep])
endif

png_dep = dependency('libpng', required: false)
if png_dep.found() and add_languages('cpp', required: false, native: false)
  # Debian has a pkg-config file only for the whole of OpenCV.
  cpp = meson.get_compiler('cpp')
  opencv_args = ['-isystem', '/usr/include/opencv4']
  opencv_deps = [
    cpp.find_library('opencv_core', required: false),
    cpp.find_library('opencv_imgproc', required: false),
  ]
  if opencv_deps[1].found() and cpp.has_header('opencv2/imgproc.hpp', args: opencv_args)
    executable('demosaic-psnr', 'demosaic-psnr.c', 'opencv-demosaic.cc',
      cpp_args: opencv_args,
      dependencies: [engine_support_dep, opencv_deps, png_dep])
  endif
endif
