#!/usr/bin/env bash
# Every command and file in three dimensions.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"
cp "$SOURCE/tests/gas/box.lua" .
cell() { awk -F, -v row="$2" -v name="$3" 'NR == 1 { for (k = 1; k <= NF; k++) if ($k == name) c = k } NR == row { print $c }' "$1"; }

# Threads and restarts change no bit.
for mesh in 'mesh.elements={ 8, 4, 9 }' 'mesh={ domain = { { 0, 1 }, { 0, 2 }, { -1, 2 } }, elements = 1, nodes = 19 }'; do
  run=(dpsbp run box.lua --set "$mesh")
  [[ $mesh != *nodes* ]] || run+=(--set operator=fd3)
  expect 0 "${run[@]}" --out whole --overwrite
  expect 0 "${run[@]}" --out parts --overwrite --threads 3 --set time.stop=0.04
  expect 0 "${run[@]}" --out parts --restart --threads 2
  contains "$stdout" "2 threads"
  same whole parts final.csv probes.csv
done
refuses "mesh.elements" dpsbp run box.lua --out whole --restart --set operator=fd3 --set 'mesh.elements={ 1, 1, 2 }' --set mesh.nodes=19

# The density is trilinear, so a probe and another mesh get it exactly.
expect 0 dpsbp run box.lua --out first --set time.stop=0
/usr/bin/python3 "$SOURCE/tests/output/read_back.py" first
holds "abs($(cell first/probes.csv 2 inside_rho) - (2 + 0.3 * 1.1 * 0.7 / 9)) < 1e-14"
expect 0 dpsbp run box.lua --out moved --set time.stop=0 --set initial=first/final.nc --set mesh.elements=4
holds "abs($(cell moved/probes.csv 2 inside_rho) - (2 + 0.3 * 1.1 * 0.7 / 9)) < 1e-14"

# A picture shows the plane that was asked for. The last pixel is half of one from the far corner.
slice() {
  expect 0 dpsbp run box.lua --out slice --overwrite --set time.stop=0 --set output.pictures=rho --set "output.slice=$1"
  contains slice/final-rho.gp "$2"
  holds "abs($(tail -c 4 slice/final-rho.dat | od -An -f) - 2 - $3 / 9) < 3e-3"
}
slice nil "on z = 0.5" "1 * 2 * 0.5"
slice '{ x = 0.52 }' "on x = 0.5" "0.5 * 2 * 2"
slice '{ y = 1.5 }' "on y = 1.5" "1 * 1.5 * 2"
refuses "outside the domain" dpsbp run box.lua --set 'output.slice={ z = 3 }'
refuses "one plane" dpsbp run box.lua --set 'output.slice={ x = 0, z = 0 }'
refuses "only a 3D mesh" dpsbp run plane.lua --set 'output.slice={ z = 0 }'

# All the energy of the Taylor-Green vortex is at |k| = sqrt(3).
expect 0 dpsbp run taylor-green --out shells --set operator=fd3 --set 'mesh.elements={ 2, 1, 3 }' --set mesh.nodes=9 \
  --set time.stop=0 --set output.spectra=true --set output.pictures=false
holds "abs($(cell shells/final-spectra.csv 3 energy) - 1 / 8) < 1e-14"

expect 0 dpsbp spectrum box.lua --set mesh.elements=1 --out modes
contains modes/mode.csv "x,y,z,rho_re"
expect 0 dpsbp compare gas3d-manufactured --operators dg2,fd3 --error 0.05 --set time.stop=0.01 --set output.pictures=false --out cost

refuses "GB of memory" timeout 10 dpsbp run taylor-green --set mesh.elements=700
refuses "is an equation in 3D" dpsbp run box.lua --set 'mesh.domain={ { 0, 1 }, { 0, 1 } }'
refuses "is an equation in 2D" dpsbp run plane.lua --set 'mesh.domain={ { 0, 1 }, { 0, 1 }, { 0, 1 } }'
refuses "pressure is -" dpsbp run box.lua --set 'boundary.y={ kind = "no-slip", temperature = -1 }'
refuses "mu is -" dpsbp run box.lua --set parameters.mu=-1
refuses "is for second derivatives" dpsbp run line.lua --set 'boundary={ kind = "flux", value = 1 }'

# The rule van-leer is a flux splitting, in subsonic flow and in supersonic flow either way.
split=(dpsbp run line.lua --set form=flux --set upwind.rule=van-leer --set kernels=plain --set time.stop=0.01
  --set 'initial=function(x) return { rho = 1, rho_u = 2 * math.sin(math.pi * x), E = 4 } end')
expect 0 "${split[@]}" --set equation=euler1d --out rule
expect 0 "${split[@]}" --set "equation=$SOURCE/tests/gas/splitting.lua" --out textbook
near rule/final.csv textbook/final.csv

# What cannot be nested.
nest() {
  sed "s/return Dminus(Dplus(u, d), d)/return $2/" "$SOURCE/tests/gas/diffusion.lua" >nested.lua
  refuses "$1" dpsbp run line.lua --set equation=nested.lua:heat1d
}
nest "two deep at most" "Dplus(Dminus(Dplus(u, d), d), d)"
nest "must be linear" "Dminus(Dplus(u, d) ^ 2, d)"
nest "cannot be nested" "Dminus(D(u, d), d)"
nest "cannot be nested" "D(Dplus(u, d), d)"
