"""The command guided-batch.

command.py reads the command line, jobs.py decides what goes where, and launch.py
starts GIMP. There, worker.py loads, filters and exports.

SPDX-License-Identifier: GPL-3.0-or-later
"""
