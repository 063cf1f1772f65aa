test('kernels-orc', executable('kernels-orc', 'orc.c',
    c_args: '-DORC_FOLDER="@0@"'.format(meson.project_source_root() / 'gst/kernels/orc'),
    dependencies: [gst_check_dep, kernels_dep]),
  env: test_env)

sets_sources = ['sets.c']
sets_args = []
tested_sets = built_sets
has_simde = cc.compiles('''#include <simde/simde-common.h>
  _Static_assert (SIMDE_VERSION >= HEDLEY_VERSION_ENCODE (0, 7, 3), "too old");''',
  name: 'SIMDe after 0.7.2')
if 'avx512' in built_sets and has_simde
  sets_sources += 'emulated-avx512.c'
  # It wraps its sums in signed types.
  sets_args += ['-DHAVE_SIMDE', '-Wno-psabi', '-fwrapv']
  tested_sets += {'emulated_avx512': {'source': 'emulated-avx512.c', 'flags': sets_args}}
endif
sets_dep = declare_dependency(
  link_whole: static_library('sets', sets_sources,
    c_args: sets_args,
    override_options: 'optimization=1',
    dependencies: kernels_dep),
  link_args: '-Wl,--wrap=v4l2pix_kernels_choose')

foreach name, sources : {'fusion': [], 'rows': 'trials.c', 'words': 'trials.c'}
  test('kernels-' + name,
    executable('kernels-' + name, name + '.c', sources,
      dependencies: [engine_support_dep, sets_dep]),
    env: test_env, timeout: 300)
endforeach

operations_libs = []
foreach name, set : tested_sets
  operations_libs += static_library('operations-' + name, 'operations.c',
    c_args: set['flags'] + ['-DSET_SOURCE="@0@"'.format(set['source']),
      '-DADD_TESTS=add_tests_' + name],
    override_options: 'optimization=1',
    dependencies: [gst_check_dep, kernels_dep])
endforeach
test('kernels-operations', executable('kernels-operations', 'operations-main.c',
    c_args: sets_args,
    link_with: operations_libs,
    dependencies: [harness_dep, kernels_dep]),
  env: test_env)
