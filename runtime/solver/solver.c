/* A solver's life, and its state. */
#include "runtime/solver/solver.h"

#include <omp.h>
#include <stdlib.h>

/* With fewer nodes, a thread spends longer at the barrier than it saves. */
enum { LEAST_NODES_A_THREAD = 1500 };

static int32_t choose_threads(const DpsbpSolver *solver) {
  size_t threads = (size_t)solver->info.problem.threads;
  /* Ranks usually have a core each, so they take more threads only when asked to. */
  if (threads == 0)
    threads = ranks_count() > 1 && !getenv("OMP_NUM_THREADS") ? 1 : (size_t)omp_get_max_threads();
  const size_t by_nodes = solver->info.nodes / LEAST_NODES_A_THREAD,
               by_tasks = (size_t)solver->layout.task_count;
  if (threads > by_nodes) threads = by_nodes;
  if (threads > by_tasks) threads = by_tasks;
  return threads > 0 ? (int32_t)threads : 1;
}

static DpsbpStatus build(DpsbpSolver *solver, const DpsbpProblem *problem) {
  TRY(solver_resolve(solver, problem));
  const Kernel *kernel = solver->kernel;
  const LayoutKind kind = !kernel ? LAYOUT_PLAIN : kernel->table->nodes ? LAYOUT_PACKS : LAYOUT_TILES;
  TRY(layout_create(&solver->layout, &solver->mesh, kind, kernel ? kernel->lanes : 1,
                    solver->equation->fields, kernel ? kernel->rate->speeds + kernel->tangent->speeds : 0));
  TRY(halo_create(&solver->layout, &solver->halo));
  solver->info.problem.threads = choose_threads(solver);
  solver->state = layout_allocate(&solver->layout);
  solver->scratch[0] = layout_allocate(&solver->layout);
  solver->scratch[1] = layout_allocate(&solver->layout);
  if (!solver->state || !solver->scratch[0] || !solver->scratch[1]) return OUT_OF_MEMORY();
  return engine_create(solver, kernel ? kernel->rate : NULL, solver->scheme->rate, &solver->rate);
}

DpsbpStatus dpsbp_solver_create(const DpsbpProblem *problem, DpsbpSolver **solver) {
  DpsbpSolver *made = calloc(1, sizeof *made);
  const DpsbpStatus status = ranks_agree(made ? build(made, problem) : OUT_OF_MEMORY());
  if (status != DPSBP_OK) dpsbp_solver_destroy(made);
  *solver = status == DPSBP_OK ? made : NULL;
  return status;
}

void dpsbp_solver_destroy(DpsbpSolver *solver) {
  if (!solver) return;
  engine_destroy(solver, &solver->rate);
  engine_destroy(solver, &solver->tangent);
  halo_destroy(solver->halo);
  layout_destroy(&solver->layout);
  mesh_destroy(&solver->mesh);
  for (size_t k = 0; k < COUNT(solver->scratch); k++) free(solver->scratch[k]);
  free(solver->state);
  free(solver->forcing);
  free(solver->source_values);
  free(solver->named_parameters);
  free(solver->parameters);
  free(solver);
}

DpsbpStatus solver_ensure(const DpsbpSolver *solver, double **array) {
  if (*array) return DPSBP_OK;
  *array = layout_allocate(&solver->layout);
  return ranks_agree(*array ? DPSBP_OK : OUT_OF_MEMORY());
}

DpsbpStatus solver_require_start(const DpsbpSolver *solver) {
  if (solver->started) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "the solver has no valid state; call dpsbp_solver_start() first");
}

const DpsbpInfo *dpsbp_solver_info(const DpsbpSolver *solver) { return &solver->info; }

const OperatorTable *solver_operator(const DpsbpSolver *solver) { return solver->mesh.line.table; }

static DpsbpStatus load_state(DpsbpSolver *solver, const double *state) {
  layout_import(&solver->layout, state, solver->state);
  return ranks_agree(solver_check_state(solver, DPSBP_BAD_INPUT));
}

DpsbpStatus dpsbp_solver_start(DpsbpSolver *solver, const double *state) {
  solver->started = false;
  solver->clock = (DpsbpClock){.dt = solver->info.problem.dt};
  TRY(load_state(solver, state));
  double *frozen = solver->parameters + solver->equation->parameter_count + MESH_PARAMETERS;
  TRY(solver_maxima(solver, solver->scheme->frozen, frozen));
  solver->started = true;
  return DPSBP_OK;
}

DpsbpStatus dpsbp_solver_set_state(DpsbpSolver *solver, const double *state) {
  TRY(solver_require_start(solver));
  return load_state(solver, state);
}

void dpsbp_solver_get_state(const DpsbpSolver *solver, double *state) {
  layout_export(&solver->layout, solver->state, state);
}

DpsbpClock dpsbp_solver_clock(const DpsbpSolver *solver) { return solver->clock; }

void dpsbp_solver_set_clock(DpsbpSolver *solver, DpsbpClock clock) { solver->clock = clock; }

DpsbpStatus dpsbp_solver_set_upwinding(DpsbpSolver *solver, double volume, double interface) {
  TRY(problem_check_upwinding(volume, interface));
  solver->info.problem.volume = volume;
  solver->info.problem.interface = interface;
  return DPSBP_OK;
}

DpsbpStatus dpsbp_solver_set_source(DpsbpSolver *solver, DpsbpSource source, void *context) {
  if (source) {
    TRY(solver_ensure(solver, &solver->forcing));
    if (!solver->source_values)
      solver->source_values = calloc(solver->info.nodes * (size_t)solver->info.fields, sizeof(double));
    TRY(ranks_agree(solver->source_values ? DPSBP_OK : OUT_OF_MEMORY()));
  }
  solver->source = source;
  solver->source_context = context;
  solver->forced = source != NULL;
  return DPSBP_OK;
}

DpsbpStatus dpsbp_solver_freeze(DpsbpSolver *solver) {
  TRY(solver_require_start(solver));
  TRY(solver_ensure(solver, &solver->forcing));
  solver_compute_rate(solver, -1, solver->forcing);
  solver->source = NULL;
  solver->forced = true;
  return DPSBP_OK;
}

DpsbpStatus dpsbp_solver_rate(DpsbpSolver *solver, double *rate) {
  TRY(solver_require_start(solver));
  solver_compute_rate(solver, 1, solver->scratch[0]);
  layout_export(&solver->layout, solver->scratch[0], rate);
  return DPSBP_OK;
}
