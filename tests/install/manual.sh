#!/usr/bin/env bash
# Every program and command has a man page, with every word of its --help, that man shows without a warning.
source "$SOURCE/tests/support/support.sh"
command -v man >/dev/null || skip "no man"

words() { sed -E 's/^(Usage|Options|Commands|Example|Exit status)://' "$1" | tr -s ' ' '\n' | sort -u; }

# check PAGE COMMAND...
check() {
  LC_ALL=C MANWIDTH=200 expect 0 man --warnings -l "$BIN/../man/man1/$1.1.gz"
  [[ ! -s $stderr ]] || fail "$1: $(cat "$stderr")"
  contains "$stdout" NAME SYNOPSIS EXAMPLES "$1 - "
  "${@:2}" --help >help.txt
  missing=$(comm -23 <(words help.txt) <(words "$stdout"))
  [[ -z $missing ]] || fail "$1 lacks: $missing"
}

for program in dpsbp dpsbp-gen; do
  check "$program" "$program"
  commands=$("$program" --help | awk '/^$/ { inside = 0 } inside { print $1 } /^Commands:/ { inside = 1 }')
  [[ -n $commands ]] || fail "$program has no commands"
  for command in $commands; do check "$program-$command" "$program" "$command"; done
done
