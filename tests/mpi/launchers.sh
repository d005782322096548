#!/usr/bin/env bash
# Launchers that are not this MPI's, children of a rank, and an MPI without threads. Argument: single_thread.c, built.
# shellcheck source=tests/mpi/launch.sh
source "$SOURCE/tests/mpi/launch.sh"

# Such a launcher sets variables that mean nothing to this MPI, so each process finds itself alone.
export OMPI_MCA_ess_singleton_isolated=1
refuses "PMI_SIZE says" timeout 120 env PMI_SIZE=2 PMI_RANK=0 dpsbp run line.lua --out foreign
contains "$stderr" "another MPI"
refuses "MV2_COMM_WORLD_SIZE says" timeout 120 env MV2_COMM_WORLD_SIZE=2 dpsbp run line.lua --out foreign
refuses "PMI_ID says" timeout 120 env PMI_ID=1 dpsbp run line.lua --out foreign
[[ ! -e foreign ]] || fail "a process solved the whole mesh"
unset OMPI_MCA_ess_singleton_isolated

expect 0 on 2 run --help
once "$stdout" "Usage:"

# The paper's jobs are children.
expect 0 on 1 paper --quick --study gamma --out report
[[ -s report/report.html ]] || fail "no report"

ASAN_OPTIONS+=:verify_asan_link_order=0 expect 0 timeout 120 "$MPIEXEC" -n 2 env LD_PRELOAD="$1" \
  dpsbp run plane.lua --threads 2 --set 'mesh.elements={ 20, 20 }' --set time.stop=4e-3 --out single </dev/null
once "$stderr" "this MPI allows no threads"
contains "$stderr" "has 1 of 2 threads"
lacks "$stderr" "has 2 of 2 threads"
