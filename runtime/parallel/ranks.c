#include "runtime/parallel/ranks.h"

#include "common/error.h"
#include "common/launcher.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A launcher that gives no count leaves rank 0 in doubt, but the others are not. */
static bool has_company(Launch launch) { return launch.ranks > 1 || launch.self > 0; }

#ifdef DPSBP_MPI
#include <mpi.h>
#include <omp.h>

static int rank = 0, size = 1;
static double *contributions; /* [size] */

static DpsbpStatus refuse_launcher(Launch launch) {
  char library[MPI_MAX_LIBRARY_VERSION_STRING];
  int length = 0;
  MPI_Get_library_version(library, &length);
  return FAIL(
      DPSBP_BAD_INPUT,
      "%s says that this is one of several ranks, but MPI finds no other, so the launcher may be that "
      "of another MPI; use the mpirun of %.*s, or srun with an --mpi that suits it. To run alone, unset "
      "the variable",
      launch.variable, (int)strcspn(library, ",\n"), library);
}

/* No parallel region gets a second thread after this, whatever it asks for. */
static void forgo_threads(void) {
  omp_set_num_threads(1);
  omp_set_max_active_levels(0);
  if (rank == 0)
    fputs("Note: this MPI allows no threads, so each rank has one; start a rank for each core.\n", stderr);
}

DpsbpStatus ranks_start(void) {
  const Launch launch = launcher_read();
  if (launch.ranks == 1) return DPSBP_OK; /* the start of MPI is slow, and may fail in a shell of Slurm */
  int provided = 0;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (size == 1 && has_company(launch)) return refuse_launcher(launch);
  if (provided < MPI_THREAD_FUNNELED) forgo_threads();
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

void ranks_sum_below(int64_t *values, size_t count) {
  if (size > 1) MPI_Exscan(MPI_IN_PLACE, values, (int)count, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
  if (ranks_self() == 0) memset(values, 0, count * sizeof *values);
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
  if (!has_company(launcher_read())) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "this program was built without MPI; start it without a launcher, or install "
                               "libopenmpi-dev and build it again");
}

void ranks_finish(void) {}
int32_t ranks_self(void) { return 0; }
int32_t ranks_count(void) { return 1; }
DpsbpStatus ranks_agree(DpsbpStatus status) { return status; }
void ranks_max_each(double *values, size_t count) { (void)values, (void)count; }
void ranks_sum_integers(int64_t *values, size_t count) { (void)values, (void)count; }
void ranks_sum_below(int64_t *values, size_t count) { memset(values, 0, count * sizeof *values); }
double ranks_sum(double value) { return value; }
void ranks_broadcast(void *data, size_t bytes) { (void)data, (void)bytes; }
void ranks_merge(double *values, size_t count) { (void)values, (void)count; }

#endif

double ranks_max(double value) {
  ranks_max_each(&value, 1);
  return value;
}
