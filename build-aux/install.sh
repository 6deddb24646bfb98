# Installing for the current user's GIMP, and undoing that.
# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash

: "${checkout:?}"
profiles=${XDG_CONFIG_HOME:-$HOME/.config}/GIMP
user_data=${XDG_DATA_HOME:-$HOME/.local/share}
flatpak_data=$HOME/.var/app/org.gimp.GIMP/data

# The first GIMP version of 3.0 or later in standard input, as "3.2".
gimp_series() { grep -oP '(?<![\d.])[3-9]\.\d+' | sed -n 1p; }

# Sets `profile` and `data_home` to the folders of the user's GIMP: the one on
# the PATH, or Flatpak's, or the last that was used, or the one of the build.
find_gimp() {
  local series

  data_home=$user_data
  if series=$(gimp --version 2>/dev/null | gimp_series); then
    :
  elif series=$(LC_ALL=C flatpak info org.gimp.GIMP 2>/dev/null |
    grep Version: | gimp_series); then
    data_home=$flatpak_data
  elif ! series=$(find "$profiles" -maxdepth 1 -printf '%P\n' 2>/dev/null |
    sort -rV | gimp_series); then
    series=$(inside pkg-config --modversion gimp-3.0 | gimp_series)
  fi

  # GIMP takes a relative GIMP3_DIRECTORY from the home folder.
  profile=${GIMP3_DIRECTORY:-$profiles/$series}
  [[ $profile == /* ]] || profile=$HOME/$profile
}

# GIMP brings an older version's settings along only if it makes the profile
# itself, so let it do that first.
make_profile() {
  [[ ! -d $profile && -d $profiles ]] || return 0
  if [[ $data_home == "$flatpak_data" ]]; then
    flatpak run org.gimp.GIMP --no-interface --quit
  else
    share "$profiles"
    inside gimp-console --no-data --no-fonts --quit
  fi &>/dev/null || say "GIMP could not bring your older settings along."
}

remove_plug_in() { rm -rf "$1/plug-ins/guided-filter"; }
remove_module() { rm -rf "$1"/gegl-0.4/plug-ins/guided-filter{,.so}; }

# copy_plug_in BUILD PROFILE. Old files are removed and not written over, which
# would crash a GIMP that has them open.
copy_plug_in() {
  remove_plug_in "$2"
  mkdir -p "$2/plug-ins"
  cp -R "$(find "$checkout/$1/stage" -path '*/plug-ins/guided-filter')" \
    "$2/plug-ins"
}

# copy_module BUILD DATA-HOME
copy_module() {
  remove_module "$2"
  mkdir -p "$2/gegl-0.4/plug-ins"
  find "$checkout/$1/stage" -name guided-filter.so \
    -printf '%h/.\0' | xargs -0r cp -R -t "$2/gegl-0.4/plug-ins"
}

run_install() {
  local profile data_home module_build=build

  prepare
  stage build
  find_gimp
  make_profile
  copy_plug_in build "$profile"
  say "Installed the plug-in in $profile/plug-ins."

  # GIMP 2.10 takes the module alone, built against its own GEGL.
  if [[ -n $root && $data_home == "$user_data" ]] && has gimp-2.10; then
    root='' module_build=build/module
    prepare_module
    stage "$module_build"
    say "GIMP 2.10 gets the live filters only, in Tools > GEGL Operation."
  fi
  copy_module "$module_build" "$data_home"
  say "Installed the live filters in $data_home/gegl-0.4/plug-ins."
  say "Restart GIMP to see them."
}

# GIMP copies plug-ins to the next version's profile, so look in all of them.
run_uninstall() {
  local folder

  for folder in "$profiles"/[3-9].* \
    ${GIMP3_DIRECTORY:+"$(cd && realpath -m "$GIMP3_DIRECTORY")"}; do
    remove_plug_in "$folder"
  done
  remove_module "$user_data"
  remove_module "$flatpak_data"
  say "Removed the plug-in and the live filters. Saved settings are kept."
}
