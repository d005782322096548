# shellcheck shell=bash
# What the tests of runs share: the helpers of all shell tests, and two small cases in the scratch folder.
# shellcheck source=tests/support/support.sh
source "$SOURCE/tests/support/support.sh"
export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1

cat >line.lua <<'END'
return {
  equation = "burgers",
  operator = "dg4",
  mesh = { domain = { -1, 1 }, elements = 8 },
  initial = function(x) return { u = 2 + math.sin(math.pi * x) } end,
  time = { stop = 0.1, dt = 1e-3 },
  output = { pictures = false },
}
END

# No symmetry is left, so that a swap of directions or of elements shows.
cat >plane.lua <<'END'
return {
  equation = "swe2d",
  parameters = { g = 2, f = 0.5 },
  operator = "dg4",
  mesh = { domain = { { 0, 2 }, { -1, 2 } }, elements = { 5, 3 } },
  initial = function(x, y)
    local a, b = math.pi * x, 2 * math.pi * y / 3
    local h = 2 + 0.3 * math.sin(a + 2 * b)
    return { h = h, hu = h * (0.2 + 0.3 * math.sin(b)), hv = h * 0.2 * math.cos(a) }
  end,
  time = { stop = 0.1, dt = 2e-3 },
  output = { pictures = false },
}
END

# same FOLDER FOLDER FILE...: the files are equal, byte for byte.
same() {
  local first=$1 second=$2 file
  shift 2
  for file; do cmp "$first/$file" "$second/$file" || fail "$file differs between $first and $second"; done
}

# near FILE FILE: two CSV files have one shape, and agree to 1e-13 of their largest entry.
near() {
  lua5.4 "$SOURCE/tests/run/near.lua" "$1" "$2" || fail "$1 and $2 differ"
}

# await COMMAND...: waits until the command succeeds.
await() {
  local tries
  for ((tries = 0; tries < 6000; tries++)); do
    if "$@" 2>/dev/null; then return; fi
    sleep 0.01
  done
  fail "waited in vain for: $*"
}

has_rows() { (($(wc -l <"$1") > $2)); }

need_python() { /usr/bin/python3 -c "import importlib.util as u; exit(not u.find_spec('$1'))" || skip "no $1"; }
