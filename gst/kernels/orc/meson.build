# NAME.orc becomes "kernels/orc/NAME.h" and its code.
orc_names = ['pixels', 'radio', 'rows']

orcc = find_program('orcc', native: true, required: get_option('orc-compiler'))
orcc_flags = ['--include', 'glib.h', '--compat', '0.4.32']

orc_programs = []
orc_headers = []
orc_sources = []
foreach name : orc_names
  orc_programs += files(name + '.orc')
  if orcc.found()
    orc_headers += custom_target(name + '.h', input: name + '.orc', output: name + '.h',
      command: [orcc, orcc_flags, '--header', '-o', '@OUTPUT@', '@INPUT@'])
    orc_sources += custom_target(name + '.c', input: name + '.orc', output: name + '.c',
      command: [orcc, orcc_flags, '--implementation', '-o', '@OUTPUT@', '@INPUT@'])
  else
    orc_headers += configure_file(input: name + '-dist.h', output: name + '.h', copy: true)
    orc_sources += configure_file(input: name + '-dist.c', output: name + '.c', copy: true)
  endif
endforeach

# Generated code is not held to our warnings.
orc_lib = static_library('v4l2pix-orc', orc_sources,
  c_args: '-w',
  include_directories: project_includes,
  dependencies: [dependency('glib-2.0'), orc_dep])

if orcc.found()
  run_target('update-orc-dist',
    command: [files('update-dist'), meson.current_source_dir(), orcc.full_path(),
      orcc_flags])
endif
