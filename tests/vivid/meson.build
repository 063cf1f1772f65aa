vivid_dir = meson.current_build_dir()

# The index stands for the whole archive.
vivid_frames = custom_target('vivid-frames',
  input: 'frames.tar.gz',
  output: 'frames.tsv',
  command: [find_program('tar'), '-xzmf', '@INPUT@', '-C', '@OUTDIR@'],
  build_by_default: true)

vivid_dep = declare_dependency(
  link_with: static_library('vivid', 'vivid.c', vivid_frames,
    c_args: '-DVIVID_DIR="@0@"'.format(vivid_dir),
    include_directories: project_includes,
    dependencies: gst_dep),
  include_directories: include_directories('..'))
