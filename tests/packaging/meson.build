# For the linter; ./run builds it as a project of its own.
executable('consumer-in-tree', 'consumer/consumer.c',
  dependencies: v4l2pix_dep,
  build_by_default: false)
