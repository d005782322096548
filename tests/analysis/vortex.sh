#!/bin/bash
# The vortex's eigenvalues in Stewart and Duru, arXiv:2603.21457: 0.279 ± 19.4i without upwinding, and 0.0400 ± 0.543i
# with it. The first leads a tight cluster, which restarts can lose; its further digits are an independent implementation's.
source "$SOURCE/tests/support/support.sh"

expect 0 dpsbp run vortex --set time.stop=0 --set output.pictures=false --out probe
[[ $(json probe/summary.json kernels) != plain ]] || skip "dg5 has no fused kernels in this build"

expect 0 dpsbp spectrum vortex --set upwind.volume=0 --rightmost 2 --threads 1 --out split
holds "abs($(json split/summary.json rightmost re) - 0.27875) < 2e-4"
holds "abs($(json split/summary.json rightmost im) - 19.3557) < 2e-4"
contains "$stdout" "grid scale"
is_png split/mode-hu.png

expect 0 dpsbp spectrum vortex --rightmost 2 --threads 1 --set output.pictures=false --out upwinded
holds "abs($(json upwinded/summary.json rightmost re) - 0.0400) < 5e-5"
holds "abs($(json upwinded/summary.json rightmost im) - 0.543) < 5e-4"
contains "$stdout" "It is resolved"
