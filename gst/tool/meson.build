# The parts that work on memory alone, which tests and fuzzers call too.
tool_core_dep = declare_dependency(
  link_with: static_library('v4l2pix-tool-core',
    'cost.c',
    'guess.c',
    'likeness.c',
    'padding.c',
    'report-scan.c',
    'report.c',
    dependencies: caps_dep),
  dependencies: caps_dep)
