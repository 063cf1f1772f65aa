# shellcheck shell=bash
# Runs several commands, and adds up the counts that they end with.
# SPDX-License-Identifier: LGPL-2.1-or-later

stage_report=() stage_skips=() stages_passed=0 stages_failed=0 stages_skipped=0

# stage COMMAND...: goes on after a failure, so that one report shows all that is
# wrong. A command that fails without counting its tests counts as one failure.
stage() {
  local start=$SECONDS result=ok passed=0 failed=0 skipped=0 log skip
  log=$(mktemp)
  printf '\n== %s\n' "$*"
  (set -o pipefail && "$@" 2>&1 | tee "$log") || result=FAILED
  if [[ $(tail -n 1 "$log") =~ ^([0-9]+)\ passed,\ ([0-9]+)\ failed,\ ([0-9]+)\ skipped ]]; then
    passed=${BASH_REMATCH[1]} failed=${BASH_REMATCH[2]} skipped=${BASH_REMATCH[3]}
  fi
  # The names of the skipped tests stand just above the counts.
  while read -r _ skip; do
    stage_skips+=("SKIP $skip ($*)")
  done < <(grep -a '^SKIP ' "$log" | tail -n "$skipped")
  rm "$log"
  [[ $result == ok ]] || ((failed > 0)) || failed=1
  stages_passed=$((stages_passed + passed)) stages_failed=$((stages_failed + failed))
  stages_skipped=$((stages_skipped + skipped))
  stage_report+=("$(printf '%-6s %4d s  %s' $result $((SECONDS - start)) "$*")")
}

sum_up_stages() {
  printf '\n== Summary\n'
  printf '%s\n' "${stage_skips[@]}" "${stage_report[@]}"
  echo "$stages_passed passed, $stages_failed failed, $stages_skipped skipped"
  ((stages_failed == 0))
}
