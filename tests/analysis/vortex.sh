#!/bin/bash
# The paper's eigenvalue of the vortex without upwinding. It leads a tight cluster, which restarts can lose.
source "$SOURCE/tests/support/support.sh"

expect 0 dpsbp run vortex --set time.stop=0 --set output.pictures=false --out probe
[[ $(json probe/summary.json kernels) != plain ]] || skip "dg5 has no fused kernels in this build"

expect 0 dpsbp spectrum vortex --set upwind.volume=0 --rightmost 2 --threads 1 --out split
holds "abs($(json split/summary.json rightmost re) - 0.27875) < 2e-4"
holds "abs($(json split/summary.json rightmost im) - 19.3557) < 2e-4"
contains "$stdout" "grid scale"
is_png split/mode-hu.png
