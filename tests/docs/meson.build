elements_page = meson.project_source_root() / 'docs' / 'elements.md'
elements_doc = executable('elements-doc', 'elements.c',
  dependencies: elements_dep)

test('docs-elements', elements_doc, args: ['check', elements_page], timeout: 120)
run_target('update-elements-doc', command: [elements_doc, 'update', elements_page])

if not meson.is_cross_build()
  test('docs-commands', find_program('run_commands.py'),
    args: [tool, vivid_frames],
    depends: plugin,
    env: test_env,
    timeout: 600)
else
  test('docs-commands', skip_test, args: 'needs a native build')
endif
