#!/usr/bin/env bash
# The library exports what its header declares, and nothing else.
# usage: exports.sh HEADER LIBRARY
# SPDX-License-Identifier: LGPL-2.1-or-later
set -euo pipefail

declared=$(grep -oP 'gst_v4l2pix_\w+(?= \()' "$1" | sort -u)
# Linkers, sanitizers and coverage add symbols of their own.
exported=$(nm -D --defined-only "$2" |
  awk '$3 !~ /^_/ && $3 != "mangle_path" { print $3 }' | sort -u)
[[ -n $declared ]]
diff <(echo "$declared") <(echo "$exported")
