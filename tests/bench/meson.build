executable('copy-layer', 'copy-layer.c', dependencies: gimp)
