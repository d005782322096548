# shellcheck shell=bash
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"
[[ -x ${MPIEXEC:-} ]] || skip "built without MPI"

# Open MPI stays on this machine, with more ranks than cores, as root too, and ends at once after a failure.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none
export OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_plm=isolated OMPI_MCA_mpi_yield_when_idle=1
export OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_odls_base_sigkill_timeout=0
# MPI_Init leaks, in plug-ins that are gone before they can be named in a suppression.
export ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0

# on RANKS ARGUMENT...: dpsbp on several ranks. A hang becomes status 124.
on() {
  local ranks=$1
  shift
  timeout 120 "$MPIEXEC" -n "$ranks" dpsbp "$@" </dev/null
}

# once FILE TEXT
once() { [[ $(grep -cF -- "$2" "$1") == 1 ]] || fail "\"$2\" is not there once:"$'\n'"$(cat "$1")"; }
