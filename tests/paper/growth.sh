#!/usr/bin/env bash
# The 1D growth rates of Stewart and Duru, arXiv:2603.21457, with no data from outside the repository.
# shellcheck source=tests/support/support.sh
source "$SOURCE/tests/support/support.sh"
quiet=(--set output.pictures=false --threads 1 --out out --overwrite)
bare=(--set upwind.volume=0 --set upwind.interface=0)

# grows_at RATE TOLERANCE CASE [OPTION]...
grows_at() {
  local rate=$1 tolerance=$2
  shift 2
  expect 0 dpsbp spectrum "$@" "${quiet[@]}"
  holds "abs($(json out/summary.json rightmost re) - $rate) < $tolerance"
}

# The paper shows that the split form grows and that upwinding stops it, in its Figures 1 to 3, but prints no
# rates. These are from an independent implementation of its formulas, on its meshes.
while read -r operator burgers water; do
  mesh=(--set "operator=$operator")
  [[ $operator == dg* ]] || mesh+=(--set mesh.elements=6 --set mesh.nodes=16)
  grows_at "$burgers" 1e-5 burgers "${mesh[@]}" "${bare[@]}"
  grows_at "$water" 1e-5 swe1d "${mesh[@]}" "${bare[@]}"
  grows_at 0 1e-9 burgers "${mesh[@]}"
  grows_at 0 1e-9 swe1d "${mesh[@]}"
done <<'END'
dg4 1.026033 1.067318
fd4 0.995006 1.398530
drp4 1.039625 1.399289
dg5 1.030612 1.334325
fd5 1.037278 1.400408
drp5 1.038883 1.399253
END
