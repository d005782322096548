/* One measurement, for compare.lua:
 *
 *   bench-measure rate|tangent|baseline|check EQUATION OPERATOR ELEMENTS NODES THREADS [KERNELS]
 *   bench-measure core
 *   bench-measure peak THREADS
 *   bench-measure bandwidth THREADS BYTES
 *
 * The problem is the default scheme of swe2d or of a gas, with ELEMENTS along each direction. It prints "key
 * value" lines.
 */
#include "runtime/solver/private.h"
#include "tests/bench/baseline.h"
#include "tests/bench/machine.h"

#include <cblas.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

static const double SECONDS = 0.4;
/* A timed run hardly moves, since the faces that a lone rank gets back make no well-posed problem. */
static const double TIMED_DT = 1e-10, CHECKED_DT = 1e-6;

typedef struct {
  const char *mode;
  DpsbpSolver *solver;
  Baseline *baseline;
  double *state;
} Trial;

static int integer(const char *word) { return (int)strtol(word, NULL, 10); }

static void fill_state(const DpsbpSolver *solver, double *q) {
  const size_t nodes = solver->info.nodes, fields = (size_t)solver->info.fields,
               dimensions = (size_t)solver->mesh.dimensions;
  for (size_t i = 0; i < nodes; i++) {
    double at[MOST_DIMENSIONS];
    mesh_position(&solver->mesh, mesh_place_of(&solver->mesh, i), at);
    const double values[] = {2 + sin(5 * at[0] + at[1]), cos(4 * at[0] - at[1] + at[2]),
                             sin(at[0] + 2 * at[1]), sin(3 * at[2] - at[0])};
    for (size_t c = 0; c < fields; c++) q[c * nodes + i] = c <= dimensions ? values[c] : 9 + values[0];
  }
}

static DpsbpStatus set_up(Trial *trial, char **words, const char *kernels) {
  static const DpsbpParameter parameters[] = {{"g", 2}, {"f", 0.5}};
  const int32_t elements = integer(words[2]);
  DpsbpProblem problem = dpsbp_problem_defaults();
  problem.equation = words[0], problem.parameters = parameters;
  problem.parameter_count = strcmp(words[0], "swe2d") == 0 ? COUNT(parameters) : 0;
  problem.operator_name = words[1], problem.kernels = kernels;
  problem.dimensions = strstr(words[0], "3d") ? 3 : 2, problem.elements[0] = problem.elements[1] = elements;
  problem.nodes = integer(words[3]), problem.threads = integer(words[4]);
  problem.dt = strcmp(trial->mode, "check") == 0 ? CHECKED_DT : TIMED_DT;
  TRY(solver_create(&problem, &(Settings){.box = {3, {[2] = {0, 1}}, {[2] = elements}}}, &trial->solver));
  double *q = trial->state =
      calloc((size_t)trial->solver->info.fields * trial->solver->info.nodes, sizeof *q);
  if (!q) return OUT_OF_MEMORY();
  fill_state(trial->solver, q);
  if (strcmp(trial->mode, "baseline") == 0 || strcmp(trial->mode, "check") == 0) {
    trial->baseline = baseline_create(trial->solver);
    if (!trial->baseline) return OUT_OF_MEMORY();
  }
  return dpsbp_solver_start(trial->solver, q);
}

static DpsbpStatus time_steps(const Trial *trial, int64_t steps, double *seconds) {
  const double start = omp_get_wtime();
  if (trial->baseline)
    for (int64_t k = 0; k < steps; k++) baseline_step(trial->baseline, trial->state, TIMED_DT);
  else if (strcmp(trial->mode, "tangent") == 0)
    TRY(dpsbp_solver_advance_tangent(trial->solver, trial->state, TIMED_DT, steps));
  else
    TRY(dpsbp_solver_advance(trial->solver, 1, steps));
  *seconds = ranks_max(omp_get_wtime() - start);
  return DPSBP_OK;
}

static DpsbpStatus measure(const Trial *trial) {
  const DpsbpSolver *solver = trial->solver;
  double seconds = 0;
  TRY(time_steps(trial, 2, &seconds));
  TRY(time_steps(trial, 4, &seconds));
  const int64_t steps = 4 + (int64_t)(4 * SECONDS / seconds);
  TRY(time_steps(trial, steps, &seconds));
  if (ranks_self() != 0 && !getenv("RANK")) return DPSBP_OK;
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  const double nodes = getenv("RANK") ? (double)solver->info.nodes : (double)mesh_total_nodes(&solver->mesh);
  printf("ns %.4f\nnodes %.0f\nbytes %.0f\n", 1e9 * seconds / (5 * (double)steps * nodes), nodes,
         1024 * (double)usage.ru_maxrss);
  if (!solver->kernel || trial->baseline) return DPSBP_OK;
  const Routine *pass = strcmp(trial->mode, "tangent") == 0 ? solver->kernel->tangent : solver->kernel->rate;
  printf("flops %.0f\nfields %d\nsent %zu\nneighbours %d\n",
         pass->flops + (pass->fluxes ? pass->fluxes->flops : 0), solver->info.fields,
         halo_bytes(solver->halo), halo_neighbours(solver->halo));
  return DPSBP_OK;
}

/* The baseline's step against the solver's, relative to the change that the step makes. */
static DpsbpStatus check(const Trial *trial) {
  const size_t count = 3 * trial->solver->info.nodes;
  double *ours = calloc(2 * count, sizeof *ours), change = 0, error = 0;
  if (!ours) return OUT_OF_MEMORY();
  memcpy(ours + count, trial->state, count * sizeof *ours);
  const DpsbpStatus status = dpsbp_solver_advance(trial->solver, 1, 1);
  dpsbp_solver_get_state(trial->solver, ours);
  baseline_step(trial->baseline, trial->state, CHECKED_DT);
  for (size_t i = 0; i < count; i++) {
    change += fabs(ours[i] - ours[count + i]);
    error += fabs(ours[i] - trial->state[i]);
  }
  free(ours);
  TRY(status);
  return error < 1e-9 * change ? DPSBP_OK
                               : FAIL(DPSBP_FAILED, "the baseline is off by %g of the step", error / change);
}

static DpsbpStatus run(int argc, char **argv) {
  if (argc == 2 && strcmp(argv[1], "core") == 0)
    printf("%s\n", openblas_get_corename());
  else if (argc == 3 && strcmp(argv[1], "peak") == 0)
    printf("rate %.2f\n", machine_peak(integer(argv[2])));
  else if (argc == 4 && strcmp(argv[1], "bandwidth") == 0)
    printf("rate %.2f\n", machine_bandwidth((size_t)integer(argv[3]), integer(argv[2])));
  else if (argc < 7)
    return FAIL(DPSBP_BAD_INPUT, "see the top of measure.c for the arguments");
  if (argc < 7) return DPSBP_OK;
  Trial trial = {.mode = argv[1]};
  DpsbpStatus status = set_up(&trial, argv + 2, argv[7]);
  if (status == DPSBP_OK) status = strcmp(trial.mode, "check") == 0 ? check(&trial) : measure(&trial);
  baseline_destroy(trial.baseline);
  dpsbp_solver_destroy(trial.solver);
  free(trial.state);
  return status;
}

int main(int argc, char **argv) {
  DpsbpStatus status = ranks_start();
  if (status == DPSBP_OK) status = run(argc, argv);
  if (status != DPSBP_OK) fprintf(stderr, "%s\n", dpsbp_error_message());
  ranks_finish();
  return (int)status;
}
