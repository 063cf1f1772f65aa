test('kernels-orc', executable('kernels-orc', 'orc.c',
    c_args: '-DORC_FOLDER="@0@"'.format(meson.project_source_root() / 'gst/kernels/orc'),
    dependencies: [gst_check_dep, kernels_dep]),
  env: test_env)

sets_sources = ['sets.c']
sets_args = []
has_simde = cc.compiles('''#include <simde/simde-common.h>
  _Static_assert (SIMDE_VERSION >= HEDLEY_VERSION_ENCODE (0, 7, 3), "too old");''',
  name: 'SIMDe after 0.7.2')
if config.has('HAVE_AVX512') and has_simde
  sets_sources += 'emulated-avx512.c'
  # It wraps its sums in signed types.
  sets_args += ['-DHAVE_SIMDE', '-Wno-psabi', '-fwrapv']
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
      dependencies: [engine_support_dep, sets_dep]),
    env: test_env, timeout: 300)
endforeach
