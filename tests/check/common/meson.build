harness_dep = declare_dependency(
  link_with: static_library('check-harness', 'harness.c',
    include_directories: [project_includes, include_directories('..')],
    dependencies: [gst_check_dep, gst_video_dep]),
  include_directories: [project_includes, include_directories('..')],
  dependencies: [gst_check_dep, gst_video_dep])
