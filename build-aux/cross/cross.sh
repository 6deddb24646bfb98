# What the builds for Windows and macOS share. Both link against the libraries
# that GIMP has there without having them: the headers are this system's, and so
# are the names that each library exports.
# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash

# Compilers would look there for any system.
unset CPATH C_INCLUDE_PATH LIBRARY_PATH

cross=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")

# shellcheck disable=SC2034 # Each fill_sysroot() reads this.
libraries=(gimp{,ui,base,color,config,math,widgets}-3.0 gegl-0.4 babl-0.1
  gtk-3 gdk-3 gdk_pixbuf-2.0 pango{,cairo}-1.0 atk-1.0
  g{lib,object,module,io}-2.0 cairo intl)

# The number in a library's file name, which rises when its interface breaks.
abi_of() {
  case $1 in
    cairo) echo 2 ;;
    intl) echo 8 ;;
    *) echo 0 ;;
  esac
}

# exports_of LIBRARY: as lines of `nm`.
exports_of() {
  if [[ $1 == intl ]]; then
    sed -n 's/^#define .* libintl_/0 T libintl_/p' "$cross/libintl.h"
  else
    nm --dynamic --defined-only --without-symbol-versions \
      "$(pkgconf --variable=libdir gimp-3.0)/lib$1.so"
  fi
}

# describe PACKAGE [LIBRARY...]: writes its file for pkg-config, in a sysroot.
# Its paths start from the build folder, since pkgconf garbles any letter beyond
# ASCII in a full path. The C library's own folders must stay out of sight.
describe() {
  local headers linked=("${@:2}")

  headers=$(pkgconf --cflags-only-I "$1" | xargs -n 1 |
    grep -vE '^-I/usr/include(/[^/]*-linux-gnu)?$' | xargs)
  cat >"pkgconfig/$1.pc" <<END
Name: $1
Description: $1 for another system
Version: $(pkgconf --modversion "$1")
Cflags: -Isysroot/include $headers
Libs: -Lsysroot/lib ${linked[*]/#/-l}
END
}

# configure RECIPE FOLDER [MESON-OPTION...], unless nothing has changed since.
# RECIPE is the folder with cross.ini. The caller has a fill_sysroot(), which is
# run in the new sysroot.
configure() {
  local recipe=$1 build=$2

  [[ ! -f $build/build.ninja ||
    -n $(find "$cross" "$recipe" -newer "$build/sysroot" \
      \( -name '*.h' -o -name 'cross.*' -o -name build.sh \)) ]] || return 0

  rm -rf "$build"
  mkdir -p "$build"/sysroot/{include,lib,pkgconfig}
  (
    cd "$build/sysroot" || exit
    cp "$cross/libintl.h" include
    ln -s "$(pkgconf --variable=includedir gexiv2)/gexiv2" include
    printf '%s\n' '[properties]' "pkg_config_libdir = '@DIRNAME@' / 'pkgconfig'" \
      >sysroot.ini
    fill_sysroot
  )
  meson setup --cross-file="$build/sysroot/sysroot.ini" \
    --cross-file="$recipe/cross.ini" --prefix=/ -Dwerror=true \
    -Dplugin_dir=plug-ins -Dgegl_dir=gegl-0.4/plug-ins "${@:3}" \
    "$build" "$cross/../.." >"$build/setup.log" ||
    { cat "$build/setup.log" >&2 && exit 1; }
}

# stage FOLDER [INSTALL-OPTION...]: puts a user's two folders in FOLDER/stage.
stage() {
  rm -rf "$1/stage"
  meson install --quiet --no-rebuild -C "$1" --destdir stage "${@:2}" >&2
  rm -r "${1:?}"/stage/{bin,share}
}
