#!/usr/bin/env bash
# Usage: tests/bench/choosing.sh DPSBP [OPTION]...
# Prints the tables of docs/choosing.md. The options, such as --clock processor, go to each `dpsbp compare`.
set -euo pipefail
dpsbp=$(realpath "$(command -v "${1:?usage: tests/bench/choosing.sh DPSBP [OPTION]...}")")
options=("${@:2}")
operators=dg3,dg5,dg8,fd4,fdopt4,fd6,fdopt6,fd8,fdopt8,drp4,drpopt4,drp6,drpopt6

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# A gravity wave so low that it is linear, with 5 crests to a unit of length, for 10 periods.
cat >wave.lua <<'END'
local height, k, l, omega = 1e-8, 8 * math.pi, 6 * math.pi, 10 * math.pi
return {
  equation = "swe2d",
  operator = "dg4",
  mesh = { domain = { { 0, 1 }, { 0, 1 } }, elements = 4 },
  exact = function(x, y, t)
    local rise = height * math.sin(k * x + l * y - omega * t)
    return { h = 1 + rise, hu = k / omega * rise, hv = l / omega * rise }
  end,
  time = { stop = 2, tolerance = 1e-3 },
}
END

# A standing wave between four walls, of half that frequency, for 10 periods.
cat >basin.lua <<'END'
local height, k, l, omega = 1e-8, 4 * math.pi, 3 * math.pi, 5 * math.pi
return {
  equation = "swe2d",
  operator = "dg4",
  mesh = { domain = { { 0, 1 }, { 0, 1 } }, elements = 4 },
  boundary = "wall",
  exact = function(x, y, t)
    local flow = height / omega * math.sin(omega * t)
    return {
      h = 1 + height * math.cos(k * x) * math.cos(l * y) * math.cos(omega * t),
      hu = flow * k * math.sin(k * x) * math.cos(l * y),
      hv = flow * l * math.cos(k * x) * math.sin(l * y),
    }
  end,
  time = { stop = 4, tolerance = 1e-3 },
}
END

# measure HEADING CASE ERROR [OPTION]...: a column of the next table. Status 1 means that none reached the error.
columns=()
measure() {
  local out=column-${#columns[@]}
  "$dpsbp" compare "$2" --operators $operators --error "$3" --seconds 0.5 --threads 1 --set output.pictures=false \
    --out "$out" --overwrite "${@:4}" "${options[@]}" >&2 || (($? == 1))
  columns+=("$1=$out/summary.json")
}

print_table() {
  /usr/bin/python3 - "$1" "$operators" "${columns[@]}" <<'END'
import json, sys
headings, paths = zip(*(column.rsplit("=", 1) for column in sys.argv[3:]))
found = [json.load(open(path))["comparison"] for path in paths]

def cell(comparison, operator):
    for run in comparison["ranking"]:
        if run["operator"] == operator:
            across = run["mesh"]["elements"][0] * run["mesh"]["nodes"]
            return f"{run['seconds'] / comparison['ranking'][0]['seconds']:.1f} ({across})"
    last = [run for run in comparison["runs"] if run["operator"] == operator][-1]
    return f"> {last['seconds'] / comparison['ranking'][0]['seconds']:.1f}" if comparison["ranking"] else "–"

print(f"\n{sys.argv[1]}\n\n| | {' | '.join(headings)} |\n|{'---|' * (len(found) + 1)}")
for operator in sys.argv[2].split(","):
    print(f"| {operator} | {' | '.join(cell(comparison, operator) for comparison in found)} |")
least = (f"{c['ranking'][0]['seconds']:.2g} s" if c["ranking"] else "–" for c in found)
print(f"| *the cheapest takes* | {' | '.join(least)} |", flush=True)
END
  columns=()
}

measure "to 1e-2" wave.lua 1e-10
measure "to 1e-4" wave.lua 1e-12
print_table "Smooth waves"

measure "basin, to 1e-3" basin.lua 1e-11
measure "seamount, to 1e-4" seamount 1e-4 --set time.stop=0.9 --set output.every=nil --set 'mesh.elements={16,8}' \
  --set time.tolerance=1e-3 --seconds 1
print_table "Boundaries"

measure "to 3e-4" turbulence 3e-4 --set time.stop=1 --set mesh.elements=8 --set time.tolerance=1e-3
print_table "Turbulence"
