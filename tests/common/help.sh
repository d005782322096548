#!/usr/bin/env bash
# Help gives an option's choices, and gives them once.
source "$SOURCE/tests/support/support.sh"

# shows PROGRAM COMMAND OPTION CHOICE...
shows() {
  local choice
  expect 0 "$1" "$2" --help
  for choice in "${@:4}"; do
    [[ $(grep -e "^  $3 " "$stdout" | grep -ow "$choice") == "$choice" ]] || fail "$2 $3 does not show $choice once"
  done
}

shows dpsbp-gen export --format json csv mtx latex c
shows dpsbp-gen solver --isa avx512 avx2 portable
shows dpsbp converge --refine elements nodes
