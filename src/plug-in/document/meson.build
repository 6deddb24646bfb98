document_sources = files(
  'appearance.c',
  'commit.c',
  'contents.c',
  'drawable.c',
  'duplicate.c',
  'flattened.c',
  'layer.c',
  'operands.c',
  'outcome.c',
  'parasite.c',
  'refusals.c',
  'stand-ins.c',
)
