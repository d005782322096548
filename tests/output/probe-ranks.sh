#!/usr/bin/env bash
# Ranks change no bit of the probes and maxima, across a restart too.
# shellcheck source=tests/mpi/launch.sh
source "$SOURCE/tests/mpi/launch.sh"
# shellcheck source=tests/output/watched.sh
source "$SOURCE/tests/output/watched.sh"

for operator in dg4 'fd4 --set mesh.nodes=11'; do
  rm -rf alone shared
  read -ra words <<<"watched.lua --set time.dt=0.001953125 --set operator=$operator"
  expect 0 dpsbp run "${words[@]}" --out alone --set time.stop=8/512
  expect 0 on 4 run "${words[@]}" --out shared --set time.stop=4/512 --set output.pictures=max_hu
  expect 0 on 2 run "${words[@]}" --out shared --set time.stop=8/512 --restart
  same alone shared probes.csv final.vtr
  [[ $(json alone/summary.json maxima) == "$(json shared/summary.json maxima)" ]] || fail "other maxima"
done
expect 0 on 3 run "${words[@]}" --out shared --set time.stop=9/512 --restart --set output.probes.a=nil
cmp alone/probes.csv shared/probes-earlier-1.csv || fail "the series were lost"
