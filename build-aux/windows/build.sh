#!/usr/bin/env bash
# build.sh FOLDER [TARGET...]: cross-builds both parts for Windows, and lays
# them out in FOLDER/stage as they are shipped.
# SPDX-License-Identifier: GPL-3.0-or-later
set -euo pipefail

here=$(dirname "$(readlink -f "$0")")
build=$(realpath -m "$1")
[[ ! -d /usr/lib/ccache ]] || PATH=/usr/lib/ccache:$PATH
# shellcheck source=build-aux/cross/cross.sh
source "$here/../cross/cross.sh"

# The linker writes an import library as it makes a DLL, here of names that all
# stand for nothing.
import_library() {
  local dll

  dll=lib$1-$(abi_of "$1").dll
  exports_of "$1" | awk -v dll="$dll" '
    BEGIN { print "LIBRARY \"" dll "\"\nEXPORTS" }
    { print $3 " = nothing" ($2 == "T" ? "" : " DATA") }' >exports.def
  x86_64-w64-mingw32ucrt-ld --shared --entry=nothing -o "$dll" nothing.o \
    exports.def --out-implib "lib/lib$1.dll.a"
  rm "$dll" exports.def
}

fill_sysroot() {
  local name

  cp -R "$here/include" .
  printf '.globl nothing\nnothing: ret\n' | x86_64-w64-mingw32ucrt-as -o nothing.o
  for name in "${libraries[@]}"; do
    import_library "$name"
  done
  for name in gimpui-3.0 gegl-0.4 gmodule-2.0; do
    describe "$name" "${libraries[@]}"
  done
}

# copy_text SOURCE TARGET, with the line ends of Windows.
copy_text() { sed 's/$/\r/' "$1" >"$2"; }

configure "$here" "$build"
ninja --quiet -C "$build" src/plug-in/guided-filter.exe \
  src/operations/guided-filter.dll docs/manual "${@:2}" >&2
stage "$build" --strip

cd "$build/stage"
home=plug-ins/guided-filter
rm gegl-0.4/plug-ins/*.dll.a
mv "$home"/guided-batch{,.py}
copy_text "$here/guided-batch.cmd" "$home/guided-batch.cmd"
copy_text "$here/../../COPYING" "$home/COPYING.txt"
copy_text "$here/README.txt" README.txt
