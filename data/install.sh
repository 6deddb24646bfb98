#!/usr/bin/env bash
# Installs the folder that this file is in for each GIMP 3 of the current user,
# or removes it from all of them.
# SPDX-License-Identifier: GPL-3.0-or-later
set -euo pipefail
shopt -s nullglob extglob

usage() {
  cat <<'END'
install               installs Guided Filter for each GIMP 3 that you have
install --uninstall   removes it, and keeps your saved settings

GIMP3_DIRECTORY names one profile to install in, and XDG_DATA_HOME moves the
live filters, both as they do for GIMP.
END
}

NO_GIMP=3

config=${XDG_CONFIG_HOME:-$HOME/.config}
data=${XDG_DATA_HOME:-$HOME/.local/share}
flatpak=$HOME/.var/app/org.gimp.GIMP
snap=$HOME/snap/gimp/current
snap_common=$HOME/snap/gimp/common

# GIMP takes a relative name from the home folder.
named=${GIMP3_DIRECTORY:-}
[[ -z $named || $named == /* ]] || named=$HOME/$named

say() { printf '%s\n' "$*" >&2; }

# The first version in standard input, as "3.2", if it is one of GIMP 3.
series() { grep -oE '[0-9]+\.[0-9]+[0-9.]*' | sed -nE '1s/^(3\.[0-9]+).*/\1/p'; }

# profiles [SERIES]: those that exist, each ended by a zero. Nothing else tells
# of an AppImage. Flatpak's GIMP shares the usual folder, and so does Snap's
# from 3.2 on, which ignores XDG_CONFIG_HOME.
profiles() {
  local homes=("$config" "$flatpak/config" "$snap/.config") home folder

  [[ ! -d $snap ]] || homes+=("$HOME/.config")
  for home in "${homes[@]}"; do
    for folder in "$home"/GIMP/3.+([0-9])/; do
      [[ $folder != */${1:-*}/ ]] || printf '%s\0' "${folder%/}"
    done
  done | sort -zuV
}

has_profile() { (($(profiles "$@" | wc -c) > 0)); }

start_once() {
  "$@" --no-interface --new-instance --no-data --no-fonts --quit \
    &>/dev/null </dev/null || true
}

# make_profile SERIES COMMAND...: GIMP brings older settings along, and makes
# its folders, only in a profile that it makes itself.
make_profile() {
  [[ -z $named ]] && ! has_profile "$1" || return 0

  say "Starting GIMP $1 once, to set up its folders."
  start_once "${@:2}"
  has_profile "$1" || say "That failed. Start GIMP $1 yourself, and install again."
}

# Only for the system's own GIMP can we tell, as the others bring libraries.
warn_unless_it_loads() {
  local answer

  answer=$(LC_ALL=C "$bundle/guided-filter" 2>&1) || true
  [[ $answer == *'is a GIMP plug-in'* ]] ||
    say "This build will not run in the system's GIMP: $answer"
}

# Gives each installed GIMP a profile, and lists in `data_homes` where they look
# for modules. `confined` is the profile in which Snap lets nothing start.
find_gimps() {
  local name program version native=

  for name in gimp gimp-3.0 gimp-3.2; do
    program=$(command -v "$name") || continue
    [[ $program != */snap/bin/* ]] || continue
    version=$("$program" --version 2>/dev/null | series) || continue
    [[ -z $version ]] || { make_profile "$version" "$program" && native=yes; }
  done
  [[ -z $native ]] || warn_unless_it_loads

  data_homes=("$data")
  version=$(LC_ALL=C flatpak info org.gimp.GIMP 2>/dev/null | grep Version: |
    series) || true
  [[ -z $version ]] || make_profile "$version" flatpak run org.gimp.GIMP
  [[ -z $version && ! -d $flatpak ]] || data_homes+=("$flatpak/data")

  # "current" is a link that Snap must make itself.
  version=$(LC_ALL=C snap list gimp 2>/dev/null | series) || true
  [[ -z $version ]] || make_profile "$version" snap run gimp
  [[ -z $version || $version == 3.0 ]] || confined=$HOME/.config/GIMP/$version
  [[ -z $version || -d $snap && -d ${confined:-$snap} ]] || start_once snap run gimp
  [[ ! -d $snap ]] || data_homes+=("$snap/.local/share")
}

# put SOURCE FOLDER NAME: an old copy goes once the new one is whole. It is not
# written over, which would crash a GIMP that has it open.
put() {
  local target=$2/$3 draft=$2/.guided-filter-new

  mkdir -p "$2"
  rm -rf "$draft"
  cp -R "$1" "$draft" || { rm -rf "$draft" && return 1; }
  rm -rf "$target"
  mv "$draft" "$target"
}

# Snap's GIMP may start programs in ~/snap/gimp, and what counts is where a link
# leads. So its settings stay as they are, and another GIMP can share the profile.
put_for_snap() {
  [[ $snap_common/guided-filter -ef $bundle ]] ||
    put "$bundle" "$snap_common" guided-filter
  mkdir -p "$1"
  rm -rf "$1/guided-filter"
  ln -s "$snap_common/guided-filter" "$1"
}

install_everywhere() {
  local targets=("$named") data_homes confined='' folder part

  if [[ ! -f $bundle/guided-filter || ! -d $bundle/module ]]; then
    say "$bundle lacks the plug-in or its module. Unpack the whole archive."
    exit 1
  fi

  # Some programs that unpack archives drop this.
  [[ -x $bundle/guided-filter ]] || chmod +x "$bundle"/{guided-filter,guided-batch}

  find_gimps
  [[ -n $named ]] || mapfile -d '' targets < <(profiles)
  if ((${#targets[@]} == 0)); then
    say "No GIMP 3 was found. Start yours once, close it, and install again."
    exit $NO_GIMP
  fi

  for folder in "${targets[@]/%//plug-ins}"; do
    if [[ ${folder%/*} -ef $confined ]]; then
      put_for_snap "$folder"
    elif [[ ! $folder/guided-filter -ef $bundle ]]; then
      put "$bundle" "$folder" guided-filter
    fi
    say "Installed the plug-in in $folder"
  done
  for folder in "${data_homes[@]/%//gegl-0.4/plug-ins}"; do
    for part in "$bundle"/module/*; do
      put "$part" "$folder" "${part##*/}"
    done
    say "Installed the live filters in $folder"
  done
  say "Restart GIMP, and choose Filters > Blur > Guided Filter."
}

# GIMP copies plug-ins to the next version's profile, so this looks in all.
uninstall() {
  local folders folder

  mapfile -d '' folders < <(profiles)
  for folder in "${folders[@]}" ${named:+"$named"}; do
    rm -rf "$folder/plug-ins/guided-filter"
  done
  rm -rf "$snap_common/guided-filter"
  for folder in "$data" "$flatpak/data" "$snap/.local/share"; do
    rm -rf "$folder"/gegl-0.4/plug-ins/guided-filter{,.so}
  done
  say "Removed the plug-in and the live filters. Saved settings are kept."
}

bundle=$(dirname "$(readlink -f "$0")")
case $* in
  '') install_everywhere ;;
  --uninstall | uninstall) uninstall ;;
  --help | -h) usage ;;
  *) usage >&2 && exit 2 ;;
esac
