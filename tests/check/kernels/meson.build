test('kernels-orc', executable('kernels-orc', 'orc.c',
    c_args: '-DORC_FOLDER="@0@"'.format(meson.project_source_root() / 'gst/kernels/orc'),
    dependencies: [gst_check_dep, kernels_dep]),
  env: test_env)

sets_sources = ['sets.c']
sets_args = []
if config.has('HAVE_AVX512') and cc.has_header('simde/x86/avx512.h')
  sets_sources += 'emulated-avx512.c'
  sets_args += ['-DHAVE_SIMDE', '-Wno-psabi']
endif
sets_dep = declare_dependency(
  link_whole: static_library('sets', sets_sources,
    c_args: sets_args,
    override_options: 'optimization=1',
    dependencies: kernels_dep),
  link_args: '-Wl,--wrap=v4l2pix_kernels_choose')

foreach name : ['fusion', 'rows']
  test('kernels-' + name,
    executable('kernels-' + name, name + '.c',
      dependencies: [conversion_support_dep, sets_dep]),
    env: test_env, timeout: 300)
endforeach
