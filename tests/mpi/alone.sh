#!/usr/bin/env bash
# A launcher's variables start MPI only where there are ranks to share work with. This holds in any build.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

# With this, MPI_Init of Open MPI would end the process.
export OMPI_MCA_pml=absent

# An interactive shell of Slurm, and launches of one rank.
for variable in SLURM_STEP_NUM_TASKS PMI_SIZE OMPI_COMM_WORLD_SIZE; do
  expect 0 env "$variable=1" SLURM_JOB_ID=7 SLURM_STEP_ID=0 dpsbp list
  expect 0 env "$variable=1" dpsbp run line.lua --overwrite
done
expect 0 env SLURM_STEP_NUM_TASKS=4 OMPI_COMM_WORLD_SIZE=1 dpsbp list

# Help needs no other rank, and the first alone gives it.
for words in --help --version "help run" "spectrum -h" "run line.lua --help"; do
  read -ra arguments <<<"$words"
  expect 0 env SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0 dpsbp "${arguments[@]}"
  contains "$stdout" dpsbp
  expect 0 env SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=3 dpsbp "${arguments[@]}"
  [[ ! -s $stdout ]] || fail "rank 3 answers $words"
done
