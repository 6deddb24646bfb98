# The headers of macOS's C library and the list of what it exports. Debian has
# neither, and zig carries both. The compiler and the linker are LLVM's.
# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash

macos_sdk=${roots:?}/macos-sdk

fetch_macos_sdk() (
  work=$(mktemp -d "$macos_sdk.XXXXXX") || exit
  trap 'rm -rf "$work"' EXIT
  libc=$work/zig/lib/zig/libc

  micromamba create --quiet --yes --root-prefix "$work/mamba" --prefix "$work/zig" \
    --override-channels --channel conda-forge --platform linux-64 --no-deps \
    zig_impl_linux-64=0.15.2 >&2 &&
    mkdir -p "$work/sdk/usr/lib" &&
    mv "$libc/include/any-macos-any" "$work/sdk/usr/include" &&
    mv "$libc/darwin/libSystem.tbd" "$work/sdk/usr/lib" &&
    ln -s libSystem.tbd "$work/sdk/usr/lib/libm.tbd" &&
    mv -T "$work/sdk" "$macos_sdk"
)

# Gets them into the user's cache, and lets the chosen system see them.
need_macos_sdk() {
  if [[ ! -d $macos_sdk ]] && has micromamba; then
    say "Getting the C headers of macOS, in $macos_sdk."
    mkdir -p "$roots" && fetch_macos_sdk
  fi
  if [[ ! -d $macos_sdk ]]; then
    say "Building for macOS takes micromamba, to get zig 0.15.2 from conda-forge."
    return 1
  fi
  share "$macos_sdk"
}
