#!/usr/bin/env bash
# generate.sh FOLDER: writes the files that are made from the sources and kept
# in git, each at its path below FOLDER. It needs a built checkout.
# SPDX-License-Identifier: GPL-3.0-or-later
set -euo pipefail

target=$1
mkdir -p "$target/po" "$target/docs"

# With no date and no line numbers, the template changes only with the text.
find src ui -name '*.[ch]' -o -name '*.ui' | LC_ALL=C sort |
  xgettext --files-from=- --from-code=UTF-8 --add-location=file \
    --add-comments=Translators: --output=- \
    --keyword=_ --keyword=N_ --keyword=C_:1c,2 --keyword=NC_:1c,2 \
    --keyword=g_dngettext:2,3 --flag=_:1:pass-c-format \
    --flag=g_strdup_printf:1:c-format --flag=g_set_error:4:c-format \
    --flag=gf_refuse:2:c-format --package-name=guided-filter --foreign-user \
    2> >(sed '/fallback ITS rule/d' >&2) |
  sed -e '/^"POT-Creation-Date:/d' -e '1,/^#, fuzzy$/c\
# The text of Guided Filter for GIMP. "./run docs text" makes this file.\
# SPDX-License-Identifier: GPL-3.0-or-later\
#\
#, fuzzy' >"$target/po/guided-filter.pot"

ninja --quiet -C build docs/reference >&2
{ cat docs/reference.md.in && build/docs/reference; } >"$target/docs/reference.md"
