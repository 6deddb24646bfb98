#!/usr/bin/env bash
# package.sh BUILD FOLDER [archive | deb | windows | macos]...: those, or all.
# The first two hold what a build folder installs under /usr. The others get
# builds of their own, inside that folder. MACOS_SDK is as in macos/sdk.sh.
# SPDX-License-Identifier: GPL-3.0-or-later
set -euo pipefail
umask 022

name=gimp-guided-filter
build=$1 dist=$2 named=("${@:3}")
version=$(meson introspect --projectinfo "$build" |
  python3 -c 'import json, sys; print(json.load(sys.stdin)["version"])')

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/debian/$name

# leave_out PACKAGE WHAT-IT-TAKES: a failure only if it was asked for by name.
leave_out() {
  echo "Nothing was made for $1: that takes $2." >&2
  ((${#named[@]} == 0))
}

pack_archive() {
  local archive=$dist/$name-$version-linux-$HOSTTYPE.tar.xz

  build-aux/bundle.sh "$tree" "$tree" "$work/guided-filter"
  tar --create --xz --sort=name --owner=0 --group=0 --numeric-owner \
    --file="$archive" --directory="$work" guided-filter
  echo "$archive"
}

# The libraries that the binaries need, as a Depends field.
libraries() (
  cd "$work"
  touch debian/control
  find "$tree" -type f \( -name guided-filter -o -name '*.so' \) \
    -exec dpkg-shlibdeps --warnings=0 -O {} + | sed 's/^shlibs:Depends=//'
)

pack_deb() {
  local architecture depends deb

  if [[ ! -f /etc/debian_version ]]; then
    leave_out Debian "a system that is based on it"
    return
  fi
  architecture=$(dpkg --print-architecture)
  deb=$dist/${name}_${version}_$architecture.deb
  install -D -m 644 build-aux/debian/copyright -t "$tree/usr/share/doc/$name"
  (cd "$tree" && find usr -type f -exec md5sum {} + | sort -k 2) >"$work/md5sums"
  install -D -m 644 "$work/md5sums" -t "$tree/DEBIAN"

  depends=$(libraries)
  sed -e "s/@VERSION@/$version/" -e "s/@ARCHITECTURE@/$architecture/" \
    -e "s/@SIZE@/$(du -sk --apparent-size "$tree/usr" | cut -f 1)/" \
    -e "s/@LIBRARIES@/$depends/" build-aux/debian/control.in \
    >"$tree/DEBIAN/control"
  dpkg-deb --root-owner-group --build "$tree" "$deb" >/dev/null
  echo "$deb"
}

pack_windows() {
  local stem=$dist/$name-$version-windows-x86_64 script=$PWD/build-aux/windows
  local output

  if ! hash x86_64-w64-mingw32ucrt-gcc makensis zip; then
    leave_out Windows "those programs"
    return
  fi
  output=$(realpath "$stem")
  "$script/build.sh" "$build/windows"
  (
    cd "$build/windows/stage"
    find -- * -type f | LC_ALL=C sort | zip -q -9 -X "$output.zip" -@
    LC_ALL=C.UTF-8 makensis -V2 -WX -NOCD -DVERSION="$version" \
      -DSIZE="$(du -sk --apparent-size . | cut -f 1)" \
      -DOUTPUT="$work/installer" "$script/installer.nsi" >&2
  )
  mv "$work/installer" "$stem-setup.exe"
  printf '%s\n' "$stem"{.zip,-setup.exe}
}

pack_macos() {
  local folder=$name-$version-macos output

  if ! hash clang lld llvm-ar zip || [[ ! -d ${MACOS_SDK:-} ]]; then
    leave_out macOS "clang, lld, llvm, zip and the C headers of macOS"
    return
  fi
  output=$(realpath "$dist/$folder.zip")
  build-aux/macos/build.sh "$build/macos" "$MACOS_SDK"
  cp -R "$build/macos/stage" "$work/$folder"
  (cd "$work" && find "$folder" | LC_ALL=C sort | zip -q -9 -X "$output" -@)
  echo "$dist/$folder.zip"
}

meson install --quiet --no-rebuild --strip -C "$build" --destdir "$tree" >&2
mkdir -p "$dist"
rm -f "$dist/$name"[-_]*.{tar.xz,deb,zip,exe}

kinds=("${named[@]}")
((${#kinds[@]} > 0)) || kinds=(archive deb windows macos)
for kind in "${kinds[@]}"; do
  case $kind in
    archive | deb | windows | macos) "pack_$kind" ;;
    *) echo "Name archive, deb, windows or macos, and not $kind." >&2 && exit 2 ;;
  esac
done
