# Bash completion for v4l2pix. Options and formats come from the command itself.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash

# _v4l2pix_offer PREFIX WORDS
_v4l2pix_offer() {
  mapfile -t COMPREPLY < <(compgen -W "$2" -- "$1")
}

# _v4l2pix_formats PROGRAM PREFIX
_v4l2pix_formats() {
  _v4l2pix_offer "${2^^}" "$("$1" formats | sed '1d; s/ .*//')"
}

# An empty reply leaves the word to the shell, which offers files.
_v4l2pix() {
  local program=${1/#\~/$HOME} command=${COMP_WORDS[1]}
  local word=$2 option=$3 options placeholder
  COMPREPLY=()

  if ((COMP_CWORD == 1)); then
    _v4l2pix_offer "$word" "convert guess formats info --help --version"
    return
  fi
  # The shell splits --option=value into three words.
  [[ $word == = ]] && word=
  [[ $option == = ]] && option=${COMP_WORDS[COMP_CWORD - 2]}
  options=$("$program" "$command" --help 2>/dev/null | sed -n 's/^  --/--/p')
  placeholder=$(awk -v name="$option" '$1 == name { print $2 }' <<<"$options")

  case $placeholder in
    FORMAT) _v4l2pix_formats "$program" "$word" ;;
    *'|'*) _v4l2pix_offer "$word" "${placeholder//|/ }" ;;
    FILE) ;;
    ?*) compopt +o default 2>/dev/null ;;
    *)
      if [[ $word == -* ]]; then
        _v4l2pix_offer "$word" "$(cut -d' ' -f1 <<<"$options")"
      elif [[ $command == info || $command == formats ]]; then
        _v4l2pix_formats "$program" "$word"
      fi
      ;;
  esac
  return 0
}

complete -o default -F _v4l2pix v4l2pix
