# shellcheck shell=bash
# What the tests of kernels on demand share: an empty cache, and a user's own equation, operator and case.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"
mkdir own temporary
export XDG_CACHE_HOME=$PWD/cache TMPDIR=$PWD/temporary

cat >own/laws.lua <<'END'
local function law(name, field, term)
  return {
    name = name,
    fields = { field },
    forms = { flux = function(q) return { [field] = term(q[field]) - D(q[field]) } end },
    rules = { wave = function(q) return { [field] = U(1, q[field]) } end },
    entropy = function(q) return q[field] ^ 2 / 2 end,
    wave_speeds = function() return { 1 } end,
  }
end
return {
  law("decay", "u", function(u) return -2 * u end),
  law("root", "u", function(u) return -sqrt(u ^ 2) * u end),
  law("odd", "run_history", function() return 0 end),
}
END
echo 'return { name = "mine", family = "dg", degree = 5, dissipation = -0.2 }' >own/operator.lua
cat >own/case.lua <<'END'
return {
  equation = "laws.lua:decay",
  operator = "operator.lua",
  mesh = { domain = { 0, 1 }, elements = 6 },
  exact = function(x, t) return { u = math.exp(-2 * t) * math.sin(2 * math.pi * (x - t)) } end,
  time = { stop = 0.25 },
  output = { pictures = false },
}
END

# runs_fused FOLDER OPTION...: the case is right, and ran on a kernel.
runs_fused() {
  expect 0 dpsbp run own/case.lua --overwrite --out "$@"
  holds "$(json "$1/summary.json" l2_error u) < 1e-4"
  [[ $(json "$1/summary.json" kernels) != plain ]] || fail "no kernel: $(cat "$stderr")"
}
