#!/usr/bin/env bash
# A case may name the paths of specs, in every command.
# shellcheck source=tests/cache/own.sh
source "$SOURCE/tests/cache/own.sh"

runs_fused first
contains "$stderr" "making the table of operator.lua" "making the kernel of decay (flux, wave) with mine"
runs_fused second
lacks "$stderr" making
same first second final.csv
[[ $(json first/summary.json specs equation) == "$(cat own/laws.lua)" ]] || fail "the spec is not recorded"
expect 0 dpsbp converge own/case.lua --levels 3 --out orders
holds "abs($(json orders/summary.json order u) - 5) < 0.3"
expect 0 dpsbp perturb own/case.lua --out perturbed

# -|u| u has the slope -2 |u|, whose mean on a sine is -4 / pi. The sine has nodes at which u is 0.
expect 0 dpsbp spectrum own/case.lua --set equation=own/laws.lua:root --set mesh.elements=16 --out spectrum
miss=$(awk -F, 'BEGIN { pi = 4 * atan2(1, 1); least = 1 }
  NR > 1 { d = sqrt(($1 + 4 / pi) ^ 2 + ($2 - 2 * pi) ^ 2); if (d < least) least = d } END { print least }' spectrum/eigenvalues.csv)
holds "$miss < 1e-4"

# A changed spec gives a new kernel, and no restart; a changed comment or another equation in the file do not matter.
again=(dpsbp run own/case.lua --out first --restart --set time.stop=0.5)
sed -i 's/-2 \* u/-3 * u/' own/laws.lua
refuses "decay has changed since the checkpoint: the rate of u differs" "${again[@]}"
expect 0 dpsbp run own/case.lua --out faster
holds "$(json faster/summary.json l2_error u) > 0.05"
sed -i 's/-3 \* u/-2 * u/; s/return 0 end/return 1 - 1 end/; 1i -- My laws.' own/laws.lua
expect 0 "${again[@]}"
sed -i 's/-0.2/-0.3/' own/operator.lua
refuses "operator checksum is" "${again[@]}"

# A field may have the name of a checkpoint's own variable.
odd=(dpsbp run own/case.lua --out odd --set equation=own/laws.lua:odd --set 'exact=function() return { run_history = 1 } end')
expect 0 "${odd[@]}"
expect 0 "${odd[@]}" --restart --set time.stop=0.5

wrong() { refuses "$1" dpsbp run own/case.lua --out none --set "$2"; }
wrong "or give the path of a spec" equation=decay
wrong 'name one, as in "laws.lua:' equation=own/laws.lua
wrong 'did you mean "decay"' equation=own/laws.lua:decoy
wrong "this is an operator's spec, not an equation's" equation=own/operator.lua
wrong "this is an equation's spec, not an operator's" operator=own/laws.lua
wrong "this is a case, not a stepper's" time.method=own/case.lua
refuses "this is an equation's spec, not a case" dpsbp run own/laws.lua
sed 's/-2 \* u/-t * u/' own/laws.lua >placed.lua
wrong "There is no t here" equation=placed.lua:decay
echo 'return { name = "bad", family = "fd", order = 4, pins = { { 4, 4, "1" } } }' >bad.lua
wrong A.4 operator=bad.lua

# The largest scheme on the widest stencil fits a small stack, in every thread.
cat >many.lua <<'END'
local fields = {}
for k = 1, 16 do fields[k] = "q" .. k end
local function each(rate)
  return function(q)
    local rates = {}
    for _, name in ipairs(fields) do rates[name] = rate(q[name], q.q1) end
    return rates
  end
end
return {
  name = "many", dimensions = 2, fields = fields,
  forms = { flux = each(function(q, u) return -D(q * u, 1) - D(q, 2) end) },
  rules = { wave = each(function(q) return U(1, q, 1) end) },
  entropy = function(q) return q.q1 ^ 2 end,
  wave_speeds = function() return { 2, 1 } end,
}
END
echo 'return { name = "fd12", family = "fd", order = 12 }' >fd12.lua
cat >many-case.lua <<'END'
local ones = {}
for k = 1, 16 do ones["q" .. k] = 1 end
return { equation = "many.lua", operator = "fd12.lua", mesh = { domain = { { 0, 1 }, { 0, 1 } }, elements = 2, nodes = 32 },
  initial = function() return ones end, time = { stop = 1e-4 }, output = { pictures = false, formats = false } }
END
OMP_STACKSIZE=512k expect 0 dpsbp run many-case.lua --threads 2 --out many
contains "$stdout" "2 threads"
lacks many/summary.json '"plain"'
