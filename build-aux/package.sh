#!/usr/bin/env bash
# package.sh BUILD FOLDER: packs what a build folder installs under /usr, as an
# archive for GIMP's plug-ins folder and as a .deb.
# SPDX-License-Identifier: GPL-3.0-or-later
set -euo pipefail
umask 022

name=gimp-guided-filter
build=$1 dist=$2
version=$(meson introspect --projectinfo "$build" |
  python3 -c 'import json, sys; print(json.load(sys.stdin)["version"])')

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/debian/$name

pack_archive() {
  local archive=$dist/$name-$version-linux-$HOSTTYPE.tar.xz

  cp -R "$(find "$tree" -path '*/plug-ins/guided-filter')" "$work"
  cp COPYING "$work/guided-filter"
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

meson install --quiet --no-rebuild --strip -C "$build" --destdir "$tree" >&2
mkdir -p "$dist"
rm -f "$dist/$name"[-_]*.{tar.xz,deb}

pack_archive
if [[ -f /etc/debian_version ]]; then
  pack_deb
else
  echo "No .deb was made: that takes Debian, or a system based on it." >&2
fi
