"""The command guided-batch.

command.py reads the command line, inputs.py finds the pictures, jobs.py decides what
goes where, and launch.py starts GIMP. There, worker.py takes each picture through
loading.py, tool.py, fitting.py, exporting.py and checking.py.

SPDX-License-Identifier: GPL-3.0-or-later
"""
