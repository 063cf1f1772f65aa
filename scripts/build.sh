# shellcheck shell=bash
# Configures and builds the project for the scripts that source this file.
# SPDX-License-Identifier: LGPL-2.1-or-later

JOBS=${JOBS:-$(nproc)}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local log
  log=$("$@" 2>&1) || die "$log"$'\n'"failed: $*"
}

# configure_project FOLDER [MESON-OPTION]...: run from the top of the tree.
configure_project() {
  local folder=$1 again=()
  shift
  echo "Building in $folder"
  # Configuring again also finds what has been installed since.
  [[ ! -f $folder/build.ninja ]] || again=(--reconfigure)
  quietly meson setup "${again[@]}" "$@" "$folder"
}

# build_project FOLDER [MESON-OPTION]...
build_project() {
  configure_project "$@"
  quietly ninja -C "$1" -j "$JOBS"
}
