benchmark('pisp', executable('bench-pisp', 'pisp.c',
  dependencies: [codecs_dep, engine_dep]))
