# The commands of ./run, but for those in install.sh.
# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash

: "${checkout:?}"

# Warnings are errors for the tests and the linters. They must not stop a user
# whose compiler or GIMP is newer than ours.
strictness=()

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
    inside meson setup --prefix=/usr -Dprecompile=true "${strictness[@]}" \
      "${@:2}" "$folder" >/dev/null ||
      die "That failed: see $folder/meson-logs/meson-log.txt"
  elif ((${#strictness[@]} > 0)); then
    inside meson configure "${strictness[@]}" "$folder" >/dev/null
  fi
  echo "$owner" >"$stamp"
  say "Building in $folder."
  inside ninja --quiet -C "$folder" >&2
}

# Gets GIMP 3 and the packages for the given purposes, and builds in build/.
prepare() {
  use_gimp_3

  # A root's compiler is ours. Strict from the start, it builds only once.
  [[ -z $root ]] || strictness=(-Dwerror=true)
  if [[ -z $root ]] && host_can_build; then
    (($# == 0)) || need "$@"
  else
    need build "$@"
  fi
  build build
}

# The same for the GEGL module alone, in build/module.
prepare_module() {
  need module "$@" || return
  build build/module -Dplugin=false
}

# Lays out what a build folder installs, in its subfolder "stage".
stage() {
  rm -rf "${checkout:?}/$1/stage"
  inside meson install --quiet --no-rebuild -C "$1" --destdir stage >&2
}

run_demo() {
  local profile=$checkout/build/demo-profile log=$checkout/build/demo.log
  local gimp=(inside env GIMP3_DIRECTORY="$profile"
    XDG_DATA_HOME="$profile/data")

  prepare
  stage build
  bundle "$profile/plug-ins/guided-filter"
  rm -rf "$profile/data/gegl-0.4"
  mkdir -p "$profile/data/gegl-0.4"
  cp -R "$profile"/{plug-ins/guided-filter/module,data/gegl-0.4/plug-ins}
  [[ -f $profile/gimprc ]] ||
    printf '(config-version "%s")\n(show-welcome-dialog no)\n' \
      "$(inside pkg-config --modversion gimp-3.0)" >"$profile/gimprc"

  say "Filtering data/demo.jpg in GIMP."
  rm -f "$checkout/build/demo.png"
  "${gimp[@]}" gimp-console --no-data --no-fonts --quit \
    --batch-interpreter=plug-in-script-fu-eval \
    --batch='(load "data/demo.scm")' &>"$log" </dev/null ||
    die "$(<"$log")"
  say "Wrote build/demo.png."

  if [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]]; then
    [[ -z $root ]] || need window
    say "Opening GIMP. Try Filters > Blur > Guided Filter."
    "${gimp[@]}" gimp --new-instance --no-splash data/demo.jpg
  fi
}

# add_up LOG...: a run that did not reach its summary counts as one failure.
add_up() {
  tail -qn 1 "$@" | awk -v failed=$# '
    /^[0-9]+ passed, [0-9]+ failed$/ { passed += $1; failed += $3 - 1 }
    END { printf "\n%d passed, %d failed\n", passed, failed }'
}

test_on_debian_12() {
  say "Testing the module on Debian 12's GEGL, the oldest that it supports."
  use_debian_12 && prepare_module module-test &&
    inside env GUIDED_BUILD_DIR="$checkout/build/module" \
      python3 tests/run.py gegl
}

run_test() {
  local purposes=(test)

  [[ ! " $*" =~ [\ /](package|platforms)($|[\ /]) ]] || purposes+=(platforms)
  [[ ! " $*" =~ [\ /]package($|[\ /]) ]] || need_macos_sdk || true
  strictness=(-Dwerror=true)
  prepare "${purposes[@]}"
  inside python3 tests/run.py "$@"
}

run_test-platforms() {
  local logs=("$checkout/build/test-platforms.log") status=0

  strictness=(-Dwerror=true)
  prepare test platforms
  need_macos_sdk || status=1
  inside python3 tests/run.py package platforms | tee "${logs[0]}" || status=1

  if has apt-get; then
    logs+=("$checkout/build/test-debian-12.log")
    test_on_debian_12 | tee "${logs[1]}" || status=1
  else
    say "The module is not tested on Debian 12's GEGL: that takes apt."
  fi

  add_up "${logs[@]}"
  return $status
}

run_test-3.2() {
  local folder=build/gimp-3.2

  [[ ${1:--} != -* ]] ||
    set -- gegl scripts dialog gimp package/test_archive.py "$@"
  strictness=(-Dwerror=true)

  # The archive is the one that users get, which is built on GIMP 3.0.
  if [[ $* == *package* ]]; then
    prepare package
    inside build-aux/package.sh build "$folder/dist" archive >&2
  fi
  use_gimp_3_2
  need build test
  build "$folder"
  say "Testing on GIMP $(inside pkg-config --modversion gimp-3.0)."
  inside env GUIDED_BUILD_DIR="$checkout/$folder" \
    GUIDED_DIST="$checkout/$folder/dist" python3 tests/run.py "$@"
}

run_test-wine() {
  strictness=(-Dwerror=true)
  prepare test platforms wine-test
  inside tests/wine/libraries.sh build/wine/libraries
  inside build-aux/windows/build.sh build/windows tests/core/tools.exe
  inside python3 tests/run.py wine/check_{libraries,plug_in}.py "$@"
}

run_bench() {
  local name=${1:-} arguments=("${@:2}") purposes=(bench "bench-${1:-}")

  [[ -f $checkout/tests/bench/$name.py ]] ||
    die "Name a benchmark: $(cd "$checkout/tests/bench" &&
      grep -l __main__ -- *.py | sed 's/\.py$//' | xargs)"

  if [[ $name == quality ]]; then
    local images=${2:-$checkout/../shared/images}

    [[ -d $images ]] ||
      die "$images is no folder. Name one: ./run bench quality FOLDER"
    arguments[0]=$(readlink -f "$images")
    share "${arguments[0]}"
  elif [[ $name =~ ^(cutouts|drawn)$ && -d ${2:-} ]]; then
    arguments[0]=$(readlink -f "$2")
    share "${arguments[0]}"
  fi
  if [[ $name =~ ^(speed|page)$ && -n ${2:-} ]]; then
    [[ -x $2/build ]] || die "$2 has no script that builds OpenCP."
    arguments[0]=$(readlink -f "$2")
    share "${arguments[0]}"
    purposes+=(bench-opencp)
  fi
  [[ $name != page ]] || purposes+=(bench-peers bench-preview)
  prepare "${purposes[@]}"
  inside env PYTHONPATH=tests python3 "tests/bench/$name.py" "${arguments[@]}"
}

run_package() {
  local purposes=(package)

  [[ $HOSTTYPE != x86_64 || ${*:-windows} != *windows* ]] || purposes+=(windows)
  if [[ ${*:-macos} == *macos* ]]; then
    if need_macos_sdk; then purposes+=(macos); elif (($# > 0)); then exit 1; fi
  fi
  prepare "${purposes[@]}"
  inside env MACOS_SDK="${macos_sdk:?}" build-aux/package.sh build build/dist "$@"
}

run_lint() {
  strictness=(-Dwerror=true)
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
