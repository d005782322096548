#!/usr/bin/env bash
# Exact and manufactured solutions converge at one order above the boundary's, for each family, in 1D and 2D.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

# converges ORDER CASE OPERATOR [OPTION]...: every field's last order is at least ORDER, less a quarter for
# what has not yet become asymptotic.
converges() {
  local order=$1 case=$2 operator=$3
  shift 3
  expect 0 dpsbp converge "$case" --out study --overwrite --set "operator=$operator" --set output.pictures=false "$@"
  contains "$stdout" "Expected order: $order"
  awk -F, -v least="$order" 'NR == 1 { first = (NF + 6) / 2 }
    END { for (i = first; i <= NF; i++) if (!($i + 0 > least - 0.25 && $i + 0 < least + 3)) exit 1 }' \
    study/convergence.csv || fail "$case with $operator is not of order $order:"$'\n'"$(cat "$stdout")"
}

block=(--set mesh.elements=1 --set mesh.nodes=17)
converges 4 advection-wave dg4
converges 7 advection-wave dg7 --levels 3 --set parameters.a=-0.5
converges 5 burgers-smooth dg5
converges 3 burgers-smooth fd4 "${block[@]}" --set form=flux
converges 3 advection-wave fd4 --set mesh.nodes=12 --refine elements
converges 4 swe1d-manufactured dg4 --set parameters.g=3
for operator in fd4 drp4 central4; do converges 3 swe1d-manufactured "$operator" "${block[@]}"; done
converges 4 advection-wave fd6 "${block[@]}"

converges 4 swe2d-manufactured dg4 --levels 3
for operator in fd4 drp4 central4; do
  converges 3 swe2d-manufactured "$operator" --levels 2 "${block[@]}" --set mesh.nodes=25
done
[[ $(head -n 1 study/convergence.csv) == elements,nodes,spacing,steps,l2_error_h,*,order_hv ]] || fail "wrong header"
holds "abs(log($(json study/summary.json levels 0 l2_error hu) / $(json study/summary.json levels 1 l2_error hu), 2)
           - $(json study/summary.json order hu)) < 1e-12"

# Without its source, the manufactured wave is no solution.
expect 0 dpsbp converge swe1d-manufactured --out wrong --set source=nil --set output.pictures=false
holds "abs($(json wrong/summary.json order h)) < 0.1"
contains "$stdout" "is below both"

# A steady shear is a wave that stands still. Its whole error comes from the upwinding in the volume, and is of
# the boundary's order until that upwinding has had the time to damp what it made.
cat >shear.lua <<'END'
return {
  equation = "swe2d",
  operator = "dg3",
  mesh = { domain = { { 0, 2 }, { 0, 2 } }, elements = { 4, 1 } },
  exact = function(x) return { h = 2, hu = 0, hv = 0.2 * math.cos(math.pi * x) } end,
  time = { stop = 0.05 },
  output = { pictures = false },
}
END
expect 0 dpsbp converge shear.lua --out early
holds "abs($(json early/summary.json order hv) - $(json early/summary.json least_expected_order)) < 0.15"
contains "$stdout" "from 2 to 3" "The order of hv (2." "fits a wave that stands still"
expect 0 dpsbp converge shear.lua --out late --set time.stop=4
holds "abs($(json late/summary.json order hv) - 3) < 0.15"
lacks "$stdout" "The order of"
expect 0 dpsbp converge shear.lua --out none --set upwind.volume=0 --levels 2
holds "$(json none/summary.json levels 1 l2_error hv) < 1e-14"

refuses "exact" dpsbp converge line.lua
refuses "fixes its nodes" dpsbp converge advection-wave --refine nodes
refuses "--levels" dpsbp converge advection-wave --levels 1
