# shellcheck shell=bash
# Helpers for shell tests:  source "$SOURCE/tests/support/support.sh"
# The test then runs in an empty scratch folder, with the programs on PATH, and stops at its first failure.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/work"
cd "$scratch/work"
PATH=$BIN:$PATH

# What the last `expect` printed.
stdout=$scratch/stdout
stderr=$scratch/stderr

fail() {
  echo "FAILED at ${BASH_SOURCE[-1]##*/}:${BASH_LINENO[-2]}: $*" >&2
  exit 1
}

skip() {
  echo "skipped: $*"
  exit 77
}

# need_reference FILE: skips the test unless $REFERENCE/FILE is there.
need_reference() { [[ -f $REFERENCE/$1 ]] || skip "$REFERENCE/$1 is absent"; }

# expect STATUS COMMAND...: runs the command, and keeps its output in $stdout and $stderr.
expect() {
  local wanted=$1 status=0
  shift
  "$@" >"$stdout" 2>"$stderr" || status=$?
  ((status == wanted)) || fail "status $status, not $wanted, from: $*"$'\n'"$(tail -n 40 "$stdout" "$stderr")"
}

# contains FILE TEXT..., lacks FILE TEXT: plain text, not patterns.
contains() {
  local file=$1 text
  shift
  for text; do
    grep -qF -- "$text" "$file" || fail "no \"$text\" in $file:"$'\n'"$(head -n 40 "$file")"
  done
}
lacks() {
  [[ -f $1 ]] || fail "$1 is absent"
  if grep -qF -- "$2" "$1"; then fail "\"$2\" is in $1"; fi
}

# refuses TEXT COMMAND...: bad input, with TEXT in the message.
refuses() {
  local text=$1
  shift
  expect 2 "$@"
  contains "$stderr" "$text"
}

# holds EXPRESSION: arithmetic on reals, as in  holds "abs($rate - 4) < 0.2". NaN and words are errors.
holds() {
  lua5.4 -e "setmetatable(_G, { __index = function(_, k) return math[k] or error(k) end })
             os.exit(($1) == true)" || fail "false: $1"
}

# json FILE KEY...: prints a value, as in  json summary.json l2_error h
json() {
  /usr/bin/python3 -c 'import functools, json, sys
step = lambda value, key: value[int(key) if isinstance(value, list) else key]
print(functools.reduce(step, sys.argv[2:], json.load(open(sys.argv[1]))))' "$@"
}

is_png() { [[ $(head -c 4 "$1" | tail -c 3) == PNG ]] || fail "$1 is not a PNG picture"; }
