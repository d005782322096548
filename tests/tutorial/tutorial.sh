# Runs docs/tutorial.md from its own code blocks, and checks what its text says.
# shellcheck shell=bash source=../support/support.sh
source "$SOURCE/tests/support/support.sh"

export XDG_CACHE_HOME=$PWD/cache
awk -f "$SOURCE/tests/tutorial/extract.awk" "$SOURCE/docs/tutorial.md" >"$scratch/steps.sh"
expect 0 bash -e "$scratch/steps.sh"

holds "$(json run/summary.json l2_error A) < 1e-3"
holds "abs($(json convergence/summary.json levels 3 order A) - 3.5) < 0.1"
holds "abs($(json convergence-dg4/summary.json levels 3 order A) - 4.8) < 0.2"
contains "$stdout" "0 growing, 66 decaying"
if command -v gnuplot >/dev/null; then
  for picture in run/final-A convergence/convergence spectrum/eigenvalues; do is_png $picture.png; done
fi

# At rest, with c = 1, the longest wave has the eigenvalue -d +- i sqrt(k^2 - d^2), where d = viscosity k^2 / 2.
expect 0 dpsbp spectrum wave.lua --set mesh.nodes=33 --set parameters.viscosity=0.01 --out rest \
  --set 'initial=function() return { A = 1, Q = 0 } end'
miss=$(awk -F, 'BEGIN { k = 8 * atan2(1, 1); d = 0.005 * k ^ 2; least = 1 }
  NR > 1 { e = sqrt(($1 + d) ^ 2 + ($2 - sqrt(k ^ 2 - d ^ 2)) ^ 2); if (e < least) least = e } END { print least }' rest/eigenvalues.csv)
holds "$miss < 1e-4"
