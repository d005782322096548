#!/usr/bin/env bash
# What no shipped spec uses, in generated kernels: every function, terms with varying factors, and a DG operator
# that damps several modes. The automatic step brings in the tangent.
# shellcheck source=tests/support/support.sh
source "$SOURCE/tests/support/support.sh"

echo 'return { name = "two-modes", family = "dg", degree = 4, dissipation = { -0.02, -0.1 } }' >modes.lua
cat >odd.lua <<'END'
return {
  name = "odd",
  fields = { "u" },
  forms = {
    only = function(q)
      local u = q.u
      return { u = -D(exp(u / 4) + u ^ 1.3) / (2 + sin(u)) - log(u) * D(min(u, 2.2)) + cos(u) }
    end,
  },
  rules = { only = function(q) return { u = sqrt(q.u) * U(max(q.u, 1.9), q.u ^ -1.5) / -3 } end },
  entropy = function(q) return q.u ^ 2 end,
  wave_speeds = function() return { 2 } end,
}
END
cat >case.lua <<'END'
return {
  equation = "odd",
  operator = "two-modes",
  mesh = { domain = { 0, 1 }, elements = 11 },
  initial = function(x) return { u = 2 + math.sin(2 * math.pi * x + 0.3) / 2 } end,
  time = { stop = 0.1 },
  output = { pictures = false, formats = false },
}
END
expect 0 dpsbp-gen solver modes.lua odd.lua -o odd
expect 0 ./odd run case.lua --out fused
expect 0 ./odd run case.lua --out plain --set kernels=plain
lacks fused/summary.json '"plain"'
holds "abs($(json fused/summary.json dt) / $(json plain/summary.json dt) - 1) < 1e-10"
difference=$(paste -d, fused/final.csv plain/final.csv | awk -F, 'NR > 1 { sum += ($2 - $4) ^ 2 } END { print sqrt(sum) }')
holds "$difference < 1e-12"
