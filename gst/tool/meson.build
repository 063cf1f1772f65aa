# The parts that open no files, which tests and fuzzers link to as well.
tool_core_dep = declare_dependency(
  link_with: static_library('v4l2pix-tool-core',
    'guess/candidate.c',
    'guess/families.c',
    'guess/guess.c',
    'guess/header.c',
    'guess/padding.c',
    'guess/row-statistics.c',
    'guess/sample-reader.c',
    'guess/sample-statistics.c',
    'guess/sensor-statistics.c',
    'guess/stride.c',
    'guess/stride-evidence.c',
    'guess/tiles.c',
    'mjpeg/splitter.c',
    'printer.c',
    'report/report.c',
    'report/scanner.c',
    # Finding a stride compares bytes at every distance, which must vectorise.
    override_options: ['optimization=3'],
    dependencies: caps_dep),
  dependencies: caps_dep)

jpeg_dep = dependency('libjpeg', required: get_option('jpeg'))
config.set('HAVE_JPEG', jpeg_dep.found())
tiff_dep = dependency('libtiff-4', required: get_option('tiff'))
config.set('HAVE_TIFF', tiff_dep.found())

tool = executable('v4l2pix',
  'args.c',
  'console.c',
  'convert-command.c',
  'development.c',
  'fit.c',
  'format-commands.c',
  'guess-command.c',
  'guess/contact-sheet.c',
  'guess/font.c',
  'guess/mjpeg.c',
  'idle-flags.c',
  'input.c',
  'label-args.c',
  'main.c',
  'mjpeg/decoder.c',
  'mjpeg/reader.c',
  'output.c',
  'settings-args.c',
  'source.c',
  'target.c',
  'transcode.c',
  'writers/dng.c',
  'writers/jpeg.c',
  'writers/png.c',
  'writers/y4m.c',
  dependencies: [tool_core_dep, codecs_dep, dependency('libpng'), jpeg_dep,
    tiff_dep],
  install: true)

install_man('v4l2pix.1')
install_data('v4l2pix.bash',
  rename: 'v4l2pix',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions')
