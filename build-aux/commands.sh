# The commands of ./run, but for those in install.sh.
# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash

: "${checkout:?}"

# build FOLDER [MESON-OPTION...], in the chosen system.
build() {
  local folder=$1 stamp=$checkout/$1/built-for
  local owner="$checkout in ${root:-the host}"

  # A build folder holds absolute paths, and is good for one system only.
  if [[ -f $stamp && $(<"$stamp") != "$owner" ]]; then
    rm -rf "${checkout:?}/$folder"/{meson-private,build.ninja,src,tests}
  fi
  if [[ ! -f $checkout/$folder/build.ninja ]]; then
    say "Configuring $folder."
    inside meson setup --prefix=/usr "${@:2}" "$folder" >/dev/null ||
      die "That failed: see $folder/meson-logs/meson-log.txt"
  fi
  echo "$owner" >"$stamp"
  say "Building in $folder."
  inside ninja --quiet -C "$folder" >&2
}

# Gets GIMP 3 and the packages for the given purposes, and builds in build/.
prepare() {
  use_gimp_3
  need build "$@"
  build build
}

# The same for the GEGL module alone, in build/module.
prepare_module() {
  need module "$@"
  build build/module -Dplugin=false
}

# Lays out what a build folder installs, in its subfolder "stage".
stage() {
  rm -rf "${checkout:?}/$1/stage"
  inside meson install --quiet --no-rebuild -C "$1" --destdir stage >&2
}

run_demo() {
  local profile=$checkout/build/demo-profile
  local gimp=(inside env GIMP3_DIRECTORY="$profile"
    XDG_DATA_HOME="$profile/data")

  prepare
  stage build
  copy_plug_in build "$profile"
  copy_module build "$profile/data"
  [[ -f $profile/gimprc ]] ||
    printf '(config-version "%s")\n(show-welcome-dialog no)\n' \
      "$(inside pkg-config --modversion gimp-3.0)" >"$profile/gimprc"

  say "Filtering data/demo.jpg in GIMP."
  rm -f "$checkout/build/demo.png"
  "${gimp[@]}" gimp-console --no-data --no-fonts --quit \
    --batch-interpreter=plug-in-script-fu-eval \
    --batch='(load "data/demo.scm")' >&2
  say "Wrote build/demo.png."

  if [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]]; then
    [[ -z $root ]] || need window
    say "Opening GIMP. Try Filters > Blur > Guided Filter."
    "${gimp[@]}" gimp --new-instance --no-splash data/demo.jpg
  fi
}

# With no suites named, the module is also tested on the oldest GEGL.
run_test() {
  local log=$checkout/build/test.log status=0

  prepare test
  inside python3 tests/run.py "$@" | tee "$log" || status=1
  (($# == 0)) || return $status

  say "Testing the module on Debian 12's GEGL."
  use_debian_12
  prepare_module module-test
  inside env GUIDED_BUILD_DIR="$checkout/build/module" \
    python3 tests/run.py gegl | tee -a "$log" || status=1

  awk '/^[0-9]+ passed, [0-9]+ failed$/ { passed += $1; failed += $3 }
    END { printf "\n%d passed, %d failed\n", passed, failed }' "$log"
  return $status
}

run_bench() {
  local name=${1:-} arguments=("${@:2}")

  [[ -f $checkout/tests/bench/$name.py ]] ||
    die "Name a benchmark: $(cd "$checkout/tests/bench" &&
      grep -l __main__ -- *.py | sed 's/\.py$//' | xargs)"

  if [[ $name == quality ]]; then
    local images=${2:-$checkout/../shared/images}

    [[ -d $images ]] ||
      die "$images is no folder. Name one: ./run bench quality FOLDER"
    arguments[0]=$(readlink -f "$images")
    share "${arguments[0]}"
  fi
  prepare bench "bench-$name"
  inside env PYTHONPATH=tests python3 "tests/bench/$name.py" "${arguments[@]}"
}

run_package() {
  prepare package
  inside build-aux/package.sh build build/dist
}

run_lint() {
  prepare lint
  inside build-aux/lint.sh "$@"
}

run_docs() {
  prepare
  inside build-aux/generate.sh .
  [[ $* != text ]] || return 0

  need docs
  inside env PYTHONPATH=tests:docs python3 docs/draw.py "$@"
}
