# qemu would take many minutes over it, and the sanitizers run without most stock plugins.
if meson.is_cross_build() or get_option('b_sanitize') != 'none'
  test('stock-differential', skip_test, args: 'needs a native build without sanitizers')
  subdir_done()
endif

# A distribution's Python has its modules; the first on the path may not.
stock_python = find_program('/usr/bin/python3', 'python3')
test('stock-differential', stock_python,
  args: ['-B', files('differential.py')],
  depends: plugin,
  env: test_env,
  # It is the longest, so it starts first.
  priority: 10,
  timeout: 600)
