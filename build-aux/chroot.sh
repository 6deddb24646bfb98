#!/usr/bin/env bash
# chroot.sh ROOT UID:GID PATH... -- COMMAND...
#
# Runs a command in a root that sees the host's given paths. It needs the
# superuser. The mounts are private, and end with the command.
# SPDX-License-Identifier: GPL-3.0-or-later
set -euo pipefail

[[ $1 == --unshared ]] || exec unshare --mount "$0" --unshared "$@"
root=$2 user=$3
shift 3

for path in /dev /proc /sys; do
  mount --rbind "$path" "$root$path"
done
while [[ $1 != -- ]]; do
  if [[ -d $1 ]]; then
    mkdir -p "$root$1"
  elif [[ ! -e $root$1 ]]; then
    install -D /dev/null "$root$1"
  fi
  mount --bind "$1" "$root$1"
  shift
done

exec chroot --userspec="$user" "$root" "${@:2}"
