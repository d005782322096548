#!/usr/bin/env bash
# Runs docs/studies.md from its own code blocks.
source "$SOURCE/tests/support/support.sh"

awk -f "$SOURCE/tests/tutorial/extract.awk" "$SOURCE/docs/studies.md" >"$scratch/steps.sh"
expect 0 bash -e "$scratch/steps.sh"
contains "$stdout" "Jobs: 10 computed" "Jobs: 6 computed" "Claims: 1 in agreement."

# The rate without upwinding is an independent implementation's. Another is that of the command on its own.
rate() { json results/sweep-study/summary.json tables 1 columns 1 values "$1"; }
holds "abs($(rate 0) - 1.026033) < 1e-5"
expect 0 dpsbp spectrum burgers --set upwind.volume=4 --set upwind.interface=0 --set output.pictures=false --out alone
holds "abs($(rate 5) - $(json alone/summary.json rightmost re)) < 1e-9"
contains results/sweep-study/report.html "<td>1.02603</td>" "<td>no</td>"

# A curve for each operator; and the entropy of a sine wave starts at 1/4.
contains results/orders-study/orders/plot-1.gp "'operator = dg3'" "'operator = fd4'" "set logscale x"
[[ $(cut -d' ' -f1 results/orders-study/orders/plot-1.dat | xargs) == "16 32 64 36 72 144" ]] || fail "the curves"
holds "abs($(json results/orders-study/summary.json tables 1 columns 1 values 0) - 0.25) < 1e-3"
if command -v gnuplot >/dev/null; then
  [[ $(grep -c '<img' results/orders-study/report.html) == 4 ]] || fail "pictures are missing"
fi
