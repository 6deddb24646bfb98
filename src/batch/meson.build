batch = configure_file(
  input: files(
    '__init__.py',
    '__main__.py',
    'checking.py',
    'command.py',
    'exporting.py',
    'fitting.py',
    'formats.py',
    'headers.py',
    'inputs.py',
    'jobs.py',
    'jpeg.py',
    'launch.py',
    'lengths.py',
    'loading.py',
    'protocol.py',
    'scratch.py',
    'tiff.py',
    'tool.py',
    'worker.py',
  ),
  output: 'guided-batch',
  command: [
    find_program('python3', native: true),
    files('../../build-aux/pack-batch.py'),
    '@OUTPUT@',
    '@INPUT@',
  ],
)

foreach folder : [plugin_home] + (is_for_system ? [get_option('bindir')] : [])
  install_data(batch, install_dir: folder, install_mode: 'rwxr-xr-x')
endforeach
