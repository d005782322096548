#!/bin/bash
# The spectra and the fluxes that a run writes.
source "$SOURCE/tests/support/support.sh"

# u = 2 cos 3y and v = cos 4x have the energies 1 and 1/4.
expect 0 dpsbp run vortex --set operator=dg5 --set mesh.elements=24 --set time.stop=0 --out waves \
  --set 'initial=function(x, y) return { h = 3, hu = 6 * math.cos(3 * y), hv = 3 * math.cos(4 * x) } end' \
  --set 'output.spectra={fit={3,4}}'
IFS=, read -r _ energy enstrophy < <(grep '^3,' waves/final-spectra.csv)
holds "abs($energy - 1) < 1e-6 and abs($enstrophy - 9) < 1e-5"
holds "abs($(json waves/summary.json spectra energy_slope) - log(1 / 4) / log(4 / 3)) < 1e-4"
holds "abs($(json waves/summary.json spectra enstrophy_slope) - log(4 / 9) / log(4 / 3)) < 1e-4"
is_png waves/final-energy-spectrum.png
is_png waves/final-enstrophy-spectrum.png

# On a smooth state the central flux is u^2 / 2 at its point, and the other two are small.
expect 0 dpsbp run burgers --set mesh.elements=64 --set time.stop=1e-4 --set output.fluxes=true --out cells
[[ $(head -n 1 cells/snapshot-0000-fluxes.csv) == element,x,u_central,u_residual,u_upwind ]] || fail "header"
read -r rows error small < <(awk -F, 'NR > 1 {
  miss = $3 - (2 + sin(3.141592653589793 * ($2 - 0.7)))^2 / 2
  if (miss^2 > error) error = miss^2
  if ($4^2 + $5^2 > small) small = $4^2 + $5^2
} END { print NR - 1, sqrt(error), sqrt(small) }' cells/snapshot-0000-fluxes.csv)
holds "$rows == 64 * 6 and $error < 1e-3 and 0 < $small and $small < 1e-3"
is_png cells/final-fluxes-u.png

refuses "1D only" dpsbp run vortex --set output.fluxes=true --out refused
refuses "output.spectra.fit[2]" dpsbp run vortex --set 'output.spectra={fit={5,5}}' --out refused
refuses "output.spectra" dpsbp run vortex --set output.spectra=yes --out refused
[[ ! -e refused ]] || fail "bad input made a folder"

# An equation names its velocity. Without that key, the fields u and v are it.
cat >law.lua <<'END'
return {
  name = "law", dimensions = 2, fields = { "q" },
  forms = { flux = function(q) return { q = -D(q.q, 1) } end },
  rules = { wave = function(q) return { q = U(1, q.q, 1) } end },
  entropy = function(q) return q.q ^ 2 / 2 end,
  wave_speeds = function() return { 1, 0 } end,
  derived = function(q) return { u = q.q, v = 2 * q.q, thrice = 3 * q.q } end,
}
END
law() {
  dpsbp run vortex --set "equation=$1" --set parameters=nil --set kernels=plain --set time.stop=0 --out law --overwrite \
    --set 'initial=function(x) return { q = 2 * math.cos(x) } end' --set 'output={ spectra = true, pictures = false }'
}
energy() { grep '^1,' law/final-spectra.csv | cut -d, -f2; }
expect 0 law law.lua
holds "abs($(energy) - 5) < 1e-4"
sed 's/^}/velocity = { "thrice", "q" } }/' law.lua >named.lua
expect 0 law named.lua
holds "abs($(energy) - 10) < 1e-4"
sed 's/ v = / other = /' law.lua >none.lua
refuses "has no velocity; add velocity" law none.lua
sed 's/"thrice"/"thrise"/' named.lua >slip.lua
refuses 'velocity[1]: unknown value "thrise"; did you mean "thrice"' law slip.lua
