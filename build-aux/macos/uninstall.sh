#!/bin/sh
# Finder can pass no option to the installer.
# SPDX-License-Identifier: GPL-3.0-or-later

exec /bin/sh "$(dirname "$0")/Install.command" --uninstall
