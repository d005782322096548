#include "runtime/analysis/jacobian.h"

#include "common/file.h"
#include "runtime/output/console.h"

#include <math.h>
#include <stdlib.h>

size_t jacobian_size(const DpsbpSolver *solver) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  return (size_t)info->fields * info->nodes;
}

/* `zeros` is a state of zeros, and is left so. */
static DpsbpStatus jacobian_column(DpsbpSolver *solver, size_t j, double *zeros, double *column) {
  zeros[j] = 1;
  const DpsbpStatus status = dpsbp_solver_tangent(solver, zeros, column);
  zeros[j] = 0;
  TRY(status);
  const size_t n = jacobian_size(solver);
  for (size_t i = 0; i < n; i++)
    if (!isfinite(column[i]))
      return FAIL(DPSBP_FAILED,
                  "entry (%zu, %zu) of the Jacobian is not finite; choose an initial state at which the "
                  "scheme has a derivative",
                  i + 1, j + 1);
  return DPSBP_OK;
}

DpsbpStatus jacobian_dense(DpsbpSolver *solver, double *matrix) {
  const size_t n = jacobian_size(solver);
  double *zeros = calloc(n, sizeof *zeros);
  DpsbpStatus status = zeros ? DPSBP_OK : OUT_OF_MEMORY();
  for (size_t j = 0; j < n && status == DPSBP_OK; j++)
    status = jacobian_column(solver, j, zeros, matrix + j * n);
  free(zeros);
  return status;
}

/* The count has a fixed width, so that the header can be written again once the count is known. */
static void print_header(FILE *stream, size_t n, size_t entries) {
  fprintf(stream,
          "%%%%MatrixMarket matrix coordinate real general\n"
          "%% Jacobian of the rate; unknowns by field, then by node with x fastest\n"
          "%zu %zu %-20zu\n",
          n, n, entries);
}

static DpsbpStatus print_matrix(DpsbpSolver *solver, FILE *stream, double *zeros, double *column) {
  const size_t n = jacobian_size(solver);
  size_t entries = 0;
  print_header(stream, n, entries);
  Progress progress = progress_begin("Jacobian", 0);
  DpsbpStatus status = DPSBP_OK;
  for (size_t j = 0; j < n && status == DPSBP_OK; j++) {
    status = jacobian_column(solver, j, zeros, column);
    for (size_t i = 0; i < n; i++) {
      if (column[i] == 0) continue;
      fprintf(stream, "%zu %zu %.17g\n", i + 1, j + 1, column[i]);
      entries++;
    }
    progress_update(&progress, (double)(j + 1) / (double)n);
  }
  progress_end(&progress);
  if (fseek(stream, 0, SEEK_SET) == 0) print_header(stream, n, entries);
  return status;
}

DpsbpStatus jacobian_write_matrix_market(DpsbpSolver *solver, const char *path) {
  const size_t n = jacobian_size(solver);
  Draft draft;
  TRY(file_begin(&draft, path));
  double *work = calloc(2 * n, sizeof *work);
  DpsbpStatus status = work ? print_matrix(solver, draft.stream, work, work + n) : OUT_OF_MEMORY();
  if (status == DPSBP_OK) status = file_commit(&draft);
  file_discard(&draft);
  free(work);
  return status;
}
