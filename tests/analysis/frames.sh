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
