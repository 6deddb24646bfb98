#!/usr/bin/env bash
# build.sh FOLDER SDK: cross-builds both parts for Apple silicon and for Intel,
# and lays them out in FOLDER/stage as they are shipped.
# SPDX-License-Identifier: GPL-3.0-or-later
set -euo pipefail

here=$(dirname "$(readlink -f "$0")")
build=$(realpath -m "$1")
sdk=$2
[[ ! -d /usr/lib/ccache ]] || PATH=/usr/lib/ccache:$PATH
# shellcheck source=build-aux/cross/cross.sh
source "$here/../cross/cross.sh"

# The linker takes a library's description in its place. Version 0 accepts any.
text_stub() {
  cat >"lib/lib$1.tbd" <<END
--- !tapi-tbd
tbd-version: 4
targets: [ $processor-macos ]
install-name: '@rpath/lib$1.$(abi_of "$1").dylib'
current-version: 0
compatibility-version: 0
exports:
  - targets: [ $processor-macos ]
    symbols: [ $(exports_of "$1" | awk '{ print "_" $3 }' | paste -sd ,) ]
...
END
}

fill_sysroot() {
  local name

  for name in "${libraries[@]}"; do
    text_stub "$name"
  done
  describe gimpui-3.0 "${libraries[@]}"

  # The module names no library, and uses those of the process that loads it. So
  # it cannot bring in a second GLib, from another GIMP.
  describe gegl-0.4
  describe gmodule-2.0

  ln -s "$sdk" sdk
  printf '%s\n' '[constants]' "processor = '$processor'" \
    "family = '${processor/arm64/aarch64}'" "sdk = '@DIRNAME@' / 'sdk'" >>sysroot.ini
}

# Nothing is stripped, so that a crash report has names in it.
for processor in arm64 x86_64; do
  configure "$here" "$build/$processor"
  ninja --quiet -C "$build/$processor" src/plug-in/guided-filter \
    src/operations/guided-filter.dylib docs/manual >&2
  stage "$build/$processor"
done

rm -rf "$build/stage"
mkdir "$build/stage"
cd "$build/stage"
cp -R ../arm64/stage files
for part in plug-ins/guided-filter/guided-filter \
  gegl-0.4/plug-ins/guided-filter.dylib; do
  "$(clang -print-prog-name=llvm-lipo)" -create ../{arm64,x86_64}/stage/"$part" \
    -output "files/$part"
done
cp "$here/../../COPYING" files/plug-ins/guided-filter
cp "$here/README.txt" .
install "$here/install.sh" Install.command
install "$here/uninstall.sh" Uninstall.command
