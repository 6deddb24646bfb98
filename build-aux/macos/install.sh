#!/bin/sh
# Install.command [APP | --uninstall]: installs Guided Filter for one GIMP of the
# current user, or removes it. It keeps to POSIX and to what every Mac has.
# SPDX-License-Identifier: GPL-3.0-or-later
set -eu

PATH=/usr/bin:/bin:$PATH
files=$(cd "$(dirname "$0")" && pwd)/files

# An app does not see the shell's variables, so none of them moves these.
profiles="$HOME/Library/Application Support/GIMP"
modules=$HOME/.local/share/gegl-0.4/plug-ins

# The plug-in's run paths lead through this link to the app. It is outside the
# profile, since a new GIMP copies all that is in there, and follows links.
link=plug-ins/../../guided-filter-app

say() { printf '%s\n' "$@" >&2; }
die() { say "$@" && exit 1; }

# series_of APP: as "3.2", or nothing if that is no GIMP 3.
series_of() {
  [ -f "$1/Contents/lib/libgimpui-3.0.0.dylib" ] ||
    [ -f "$1/Contents/Resources/lib/libgimpui-3.0.0.dylib" ] || return 0
  sed -n '/>CFBundleShortVersionString</{
    N
    s/.*<string>\(3\.[0-9]*\).*/\1/p
  }' "$1/Contents/Info.plist"
}

only_gimps() {
  while IFS= read -r candidate; do
    [ -z "$(series_of "$candidate")" ] || printf '%s\n' "$candidate"
  done
}

# One a line, whatever their names. Spotlight knows of those that are elsewhere.
find_apps() {
  for folder in /Applications "$HOME/Applications"; do
    printf '%s\n' "$folder"/*.app "$folder"/*/*.app
  done | only_gimps | grep . ||
    mdfind 'kMDItemCFBundleIdentifier == "org.gimp.gimp*"' 2>/dev/null | only_gimps
}

choose_app() {
  apps=$(find_apps)
  case $(printf '%s' "$apps" | grep -c .) in
    1) printf '%s\n' "$apps" && return ;;
    0) say "No GIMP 3 was found." ;;
    *) say "Guided Filter can serve one of these:" "$apps" ;;
  esac
  say "Drag GIMP from Finder into this window, and press Return."

  # shellcheck disable=SC2162 # Terminal escapes a dragged path with backslashes.
  read dragged || true
  printf '%s\n' "$dragged"
}

# put SOURCE FOLDER: an old copy goes once the new one is whole. It is not
# written over, as macOS would hold it to the old one's signature.
put() {
  draft=$2/.guided-filter-new target=$2/${1##*/}

  mkdir -p "$2"
  rm -rf "$draft"
  cp -R "$1" "$draft" || { rm -rf "$draft" && exit 1; }

  # This fails where there is no such mark.
  xattr -dr com.apple.quarantine "$draft" 2>/dev/null || true
  rm -rf "$target"
  mv "$draft" "$target"
}

# remove_plug_ins [PROFILE]: from all profiles but that one.
remove_plug_ins() {
  for each in "$profiles"/3.*; do
    [ "$each" = "${1:-}" ] || rm -rf "$each/plug-ins/guided-filter"
    rm -f "$each/$link"
  done
}

# With all its libraries, a plug-in gets as far as saying what it is.
loads() {
  answers="${answers:-}$("$@" 2>&1 </dev/null || true)
"
  [ "${answers#*is a GIMP plug-in}" != "$answers" ]
}

# On Apple silicon, a GIMP for Intel starts its plug-ins as Intel's.
check_that_it_loads() {
  loads "$1" || loads arch -x86_64 "$1" ||
    die "The plug-in does not start. Please send us all that is in this window." \
      "$answers" "macOS $(sw_vers -productVersion) on $(uname -m)"
}

install_for() {
  series=$(series_of "$1")
  [ -n "$series" ] || die "\"$1\" is not the app of GIMP 3. Nothing was installed."
  app=$(cd "$1" && pwd -P)
  profile=$profiles/$series
  home=$profile/plug-ins/guided-filter

  # GIMP brings older settings along only to a profile that it makes itself.
  [ -d "$profile" ] || die "Start GIMP $series once, quit it, and install again."

  put "$files/plug-ins/guided-filter" "$profile/plug-ins"
  chmod +x "$home/guided-filter" "$home/guided-batch"
  put "$files/gegl-0.4/plug-ins/guided-filter" "$modules"
  put "$files/gegl-0.4/plug-ins/guided-filter.dylib" "$modules"

  # A copy in another profile would get the libraries of the wrong GIMP.
  remove_plug_ins "$profile"
  ln -s "$app" "$profile/$link"

  say "Installed for GIMP $series, which is $app" \
    "  the plug-in in $profile/plug-ins" "  the live filters in $modules" \
    "These copies were taken out of the quarantine that macOS puts downloads in."
  check_that_it_loads "$home/guided-filter"
  [ "$series" != 3.0 ] || say "The live filters take GIMP 3.2: this app ignores them."
  say "Restart GIMP, and choose Filters > Blur > Guided Filter." \
    "If you move or rename GIMP, install again."
}

case $#:${1:-} in
  1:--uninstall)
    remove_plug_ins
    rm -rf "$modules/guided-filter" "$modules/guided-filter.dylib"
    rm -f "$profiles/${link##*/}"
    say "Removed the plug-in and the live filters. Saved settings are kept." ;;
  0: | 1:[!-]*)
    for part in plug-ins/guided-filter/guided-filter \
      gegl-0.4/plug-ins/guided-filter.dylib; do
      [ -f "$files/$part" ] || die "$files/$part is missing. Unpack the whole download."
    done
    install_for "${1:-$(choose_app)}" ;;
  *) say "Usage: Install.command [GIMP.app | --uninstall]" && exit 2 ;;
esac
