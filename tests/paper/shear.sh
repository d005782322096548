#!/usr/bin/env bash
# Figure 9 of Stewart and Duru, arXiv:2603.21457, on a coarse mesh: by day 20, noise has overwhelmed the jets
# without upwinding, and has not with it. The bounds on the vorticity are those of the report's two claims.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"
need_python netCDF4

# gain FOLDER: of max |vorticity|.
gain() {
  /usr/bin/python3 -c 'import netCDF4, sys
first, last = (abs(netCDF4.Dataset(f"{sys.argv[1]}/{stem}.nc")["vorticity"][:]).max() for stem in ("snapshot-0000", "final"))
print(last / first)' "$1"
}
change() { json "$1/summary.json" totals "$2" relative_change; }

short=(run shear-instability --set mesh.elements=24 --set 'time.stop=20 * 86400' --set output.pictures=false)
expect 0 dpsbp "${short[@]}" --out upwinded
expect 0 dpsbp "${short[@]}" --out split --set upwind.volume=0 --set upwind.interface=0
holds "$(gain split) > 10 and $(gain upwinded) < 2"

# The scheme conserves mass, and makes no entropy.
for scheme in split upwinded; do holds "abs($(change $scheme h)) < 1e-14 and $(change $scheme entropy) <= 0"; done
