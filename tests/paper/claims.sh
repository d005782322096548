#!/usr/bin/env bash
# The paper's Table 1; and the tests of its claims, on made-up results that should fail them.
source "$SOURCE/tests/support/support.sh"

expect 0 dpsbp study gamma --out out
printed=(1 1.5 2 2.5 3 3.5 4 4.5 5 5.5) sources=(stencil extrapolated)
for i in "${!printed[@]}"; do
  holds "abs($(json out/summary.json tables 0 columns 3 values "$i") - ${printed[i]}) < 1e-12"
  [[ $(json out/summary.json tables 0 columns 4 values "$i") == "${sources[i % 2]}" ]] || fail "order $((i + 1))"
done

lua5.4 - <<'END' || fail "a claim's test is wrong"
local results
function figures(_, key) return { results[key] } end
local paper = dofile(os.getenv("SOURCE") .. "/specs/studies/paper/common.lua")

local function is_even(growing, decaying, leftmost)
  results = { stable = false, growing = growing, decaying = decaying, ["rightmost.re"] = 1, ["leftmost.re"] = leftmost }
  return paper.split_form_is_unstable.holds()
end
assert(is_even(30, 34, -1))
assert(not is_even(2, 90, -1) and not is_even(90, 2, -1) and not is_even(30, 34, -2) and not is_even(0, 0, -1))

local function growth_ends(time, rate)
  results = { ["rightmost.re"] = 1, ["schemes.split.time"] = time, ["schemes.split.final_rate"] = rate,
    ["schemes.split.final_norm"] = 1 }
  return paper.growth_slows("longer", 20).holds()
end
assert(growth_ends(20, 0.1))
assert(not growth_ends(20, 0.9) and not growth_ends(15, 0.1) and not growth_ends(20, 0 / 0))
END
