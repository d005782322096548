# Runs docs/tutorial.md from its own code blocks, and checks what its text says.
# shellcheck shell=bash source=../support/support.sh
source "$SOURCE/tests/support/support.sh"

export XDG_CACHE_HOME=$PWD/cache
awk -f "$SOURCE/tests/tutorial/extract.awk" "$SOURCE/docs/tutorial.md" >"$scratch/steps.sh"
expect 0 bash -e "$scratch/steps.sh"

holds "$(json run/summary.json l2_error rho) < 1e-3"
holds "abs($(json convergence/summary.json levels 3 order rho) - 3.5) < 0.1"
holds "abs($(json convergence-dg4/summary.json levels 3 order rho) - 4) < 0.2"
contains "$stdout" "0 growing, 99 decaying" "0 growing, 0 decaying"
if command -v gnuplot >/dev/null; then
  for picture in run/final-rho convergence/convergence spectrum/eigenvalues; do is_png $picture.png; done
fi

# The density wave never feels the pressure. Sound does: on a uniform state, its frequencies are 2 pi (c +- u).
expect 0 dpsbp spectrum wave.lua --set mesh.nodes=33 --out sound \
  --set 'initial=function() return { rho = 1, m = 0.5, E = 1 / 0.4 + 0.125 } end'
for sign in 1 -1; do
  miss=$(awk -F, -v sign=$sign 'BEGIN { omega = 8 * atan2(1, 1) * (sqrt(1.4) + sign * 0.5); least = 1 }
    NR > 1 { d = sqrt($1 ^ 2 + ($2 - omega) ^ 2); if (d < least) least = d } END { print least }' sound/eigenvalues.csv)
  holds "$miss < 1e-4"
done
