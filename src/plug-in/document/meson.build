document_sources = files(
  'appearance.c',
  'drawable.c',
  'duplicate.c',
  'flattened.c',
  'layer.c',
  'operands.c',
  'outcome.c',
  'parasite.c',
  'refusals.c',
  'survey.c',
)
