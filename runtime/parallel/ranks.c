#include "runtime/parallel/ranks.h"

#include "common/error.h"

#include <stdio.h>
#include <stdlib.h>

/* The number of ranks that a launcher announces, or 0. MPI is left alone without one: its start is slow. */
static long launched_ranks(void) {
  static const char *const names[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};
  for (size_t i = 0; i < COUNT(names); i++) {
    const char *value = getenv(names[i]);
    if (value) return strtol(value, NULL, 10);
  }
  return 0;
}

#ifdef DPSBP_MPI
#include <mpi.h>

static int rank = 0, size = 1;
static double *contributions; /* [size] */

DpsbpStatus ranks_start(void) {
  if (launched_ranks() == 0) return DPSBP_OK;
  int provided = 0;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  contributions = calloc((size_t)size, sizeof *contributions);
  return ranks_agree(contributions ? DPSBP_OK : OUT_OF_MEMORY());
}

void ranks_finish(void) {
  int started = 0;
  MPI_Initialized(&started);
  if (started) MPI_Finalize();
  free(contributions);
  contributions = NULL;
}

int32_t ranks_self(void) { return rank; }

int32_t ranks_count(void) { return size; }

DpsbpStatus ranks_agree(DpsbpStatus status) {
  if (size == 1) return status;
  int first = status == DPSBP_OK ? size : rank;
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  if (first == size) return DPSBP_OK;
  struct {
    DpsbpStatus status;
    char message[2048];
  } failure = {.status = status};
  snprintf(failure.message, sizeof failure.message, "%s", dpsbp_error_message());
  MPI_Bcast(&failure, sizeof failure, MPI_BYTE, first, MPI_COMM_WORLD);
  return FAIL(failure.status, "%s", failure.message);
}

void ranks_max_each(double *values, size_t count) {
  if (size > 1) MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
}

void ranks_sum_integers(int64_t *values, size_t count) {
  if (size > 1) MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
}

double ranks_sum(double value) {
  if (size == 1) return value;
  MPI_Allgather(&value, 1, MPI_DOUBLE, contributions, 1, MPI_DOUBLE, MPI_COMM_WORLD);
  long double sum = 0;
  for (int i = 0; i < size; i++) sum += contributions[i];
  return (double)sum;
}

void ranks_broadcast(void *data, size_t bytes) {
  if (size > 1) MPI_Bcast(data, (int)bytes, MPI_BYTE, 0, MPI_COMM_WORLD);
}

void ranks_merge(double *values, size_t count) {
  if (size == 1) return;
  MPI_Reduce(rank == 0 ? MPI_IN_PLACE : values, values, (int)count, MPI_UINT64_T, MPI_BOR, 0, MPI_COMM_WORLD);
}

#else

DpsbpStatus ranks_start(void) {
  if (launched_ranks() <= 1) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "this program was built without MPI; start it without a launcher, or install "
                               "libopenmpi-dev and build it again");
}

void ranks_finish(void) {}
int32_t ranks_self(void) { return 0; }
int32_t ranks_count(void) { return 1; }
DpsbpStatus ranks_agree(DpsbpStatus status) { return status; }
void ranks_max_each(double *values, size_t count) { (void)values, (void)count; }
void ranks_sum_integers(int64_t *values, size_t count) { (void)values, (void)count; }
double ranks_sum(double value) { return value; }
void ranks_broadcast(void *data, size_t bytes) { (void)data, (void)bytes; }
void ranks_merge(double *values, size_t count) { (void)values, (void)count; }

#endif

double ranks_max(double value) {
  ranks_max_each(&value, 1);
  return value;
}
