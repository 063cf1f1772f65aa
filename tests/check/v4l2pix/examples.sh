#!/usr/bin/env bash
# Runs an example and checks what it writes.
# usage: examples.sh frame VIVID_FOLDER COMMAND... | own-buffers PROGRAM
# SPDX-License-Identifier: LGPL-2.1-or-later
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The driver's padded BGR frame must become its own RGB frame.
check_frame() {
  local vivid=$1 stride
  shift
  stride=$(($(wc -c <"$vivid/formats/squares-BGR24.raw") / 96))
  "$@" BGR24 192 96 "$stride" "$vivid/formats/squares-BGR24.raw" "$scratch/out.ppm"
  cmp "$scratch/out.ppm" <(printf 'P6\n192 96\n255\n'; cat "$vivid/reference/squares.raw")

  touch "$scratch/empty"
  if "$@" BGR24 192 96 0 "$scratch/empty" "$scratch/none.ppm" 2>"$scratch/error"; then
    exit 1
  fi
  grep 'has 0 bytes.*needs 55296' "$scratch/error"
}

# Every row of all 30 frames must be the same rising ramp.
check_own_buffers() {
  "$1" "video/x-raw,format=GRAY8 ! filesink location=$scratch/out.raw"
  [[ $(wc -c <"$scratch/out.raw") == $((30 * 256 * 64)) ]]
  od -An -v -tu1 -w256 "$scratch/out.raw" | uniq |
    awk '{ for (x = 0; x < 256; x++) bad += ($(x + 1) - x) ^ 2 > 1 } END { exit bad || NR != 1 }'
}

case $1 in
  frame) check_frame "${@:2}" ;;
  own-buffers) check_own_buffers "$2" ;;
  *) exit 2 ;;
esac
