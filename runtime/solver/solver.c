/* A solver's life, and its state. */
#include "runtime/solver/private.h"

#include "runtime/mesh/arrange.h"

#include <omp.h>
#include <stdlib.h>

/* With fewer nodes, a thread spends longer at the barrier than it saves. */
enum { LEAST_NODES_A_THREAD = 1500 };

static int32_t choose_threads(const DpsbpSolver *solver) {
  if (omp_get_max_active_levels() == 0) return 1; /* MPI allows no threads */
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

static DpsbpStatus lay_out(DpsbpSolver *solver) {
  const Kernel *kernel = solver->kernel;
  const LayoutKind kind = !kernel ? LAYOUT_PLAIN : solver->op.table->nodes ? LAYOUT_PACKS : LAYOUT_TILES;
  TRY(layout_create(&solver->layout, &solver->mesh, kind, kernel ? kernel->lanes : 1, solver->info.fields,
                    !kernel                                          ? 0
                    : kernel->rate->speeds > kernel->tangent->speeds ? kernel->rate->speeds
                                                                     : kernel->tangent->speeds));
  solver->info.problem.kernels = kernel ? kernel->isa : "plain";
  solver->info.problem.threads = choose_threads(solver);
  const Mesh *mesh = &solver->mesh;
  solver->root_weights = calloc((size_t)mesh->nodes[0], sizeof *solver->root_weights);
  if (!solver->root_weights) return OUT_OF_MEMORY();
  double largest = 0;
  for (int32_t i = 0; i < mesh->nodes[0]; i++) largest = fmax(largest, mesh->weights[0][i]);
  for (int32_t i = 0; i < mesh->nodes[0]; i++) solver->root_weights[i] = sqrt(mesh->weights[0][i] / largest);
  return halo_create(&solver->layout, &solver->halo);
}

static DpsbpStatus build(DpsbpSolver *solver, const char *kernels) {
  TRY(solver_choose_kernel(solver, kernels));
  TRY(ranks_agree(lay_out(solver)));
  TRY(solver_ensure_arrays(solver, solver->method->schedules[SCHEDULE_KEEPING].arrays));
  TRY(workers_ensure(solver, OF_RATE));
  TRY(workers_ensure(solver, OF_INSPECTION));
  TRY(fixed_create(solver));
  TRY(ranks_agree(boundaries_create(solver)));
  TRY(limiting_create(solver));
  return coupling_create(solver);
}

DpsbpStatus solver_create(const DpsbpProblem *problem, const Settings *settings, DpsbpSolver **solver) {
  DpsbpSolver *made = calloc(1, sizeof *made);
  DpsbpStatus status = ranks_agree(made ? solver_resolve(made, problem, settings) : OUT_OF_MEMORY());
  if (status == DPSBP_OK && made) status = build(made, problem->kernels);
  if (status != DPSBP_OK) dpsbp_solver_destroy(made);
  *solver = status == DPSBP_OK ? made : NULL;
  return status;
}

DpsbpStatus dpsbp_solver_create(const DpsbpProblem *problem, DpsbpSolver **solver) {
  return solver_create(problem, &(Settings){0}, solver);
}

void dpsbp_solver_destroy(DpsbpSolver *solver) {
  if (!solver) return;
  source_destroy(solver);
  workers_destroy(solver);
  limiter_destroy(solver->limiter);
  boundaries_destroy(solver);
  halo_destroy(solver->halo);
  layout_destroy(&solver->layout);
  mesh_destroy(&solver->mesh);
  module_unload(&solver->module);
  catalogue_close_equation(&solver->equation);
  catalogue_close_operator(&solver->op);
  bytecode_destroy(solver->coupling);
  for (size_t k = 0; k < COUNT(solver->arrays); k++) free(solver->arrays[k]);
  for (size_t k = 0; k < COUNT(solver->fixed_arrays); k++) free(solver->fixed_arrays[k]);
  for (size_t k = 0; k < COUNT(solver->flux_arrays); k++) free(solver->flux_arrays[k]);
  for (size_t k = 0; k < COUNT(solver->references); k++) free(solver->references[k]);
  free(solver->coupling_registers), free(solver->root_weights);
  method_destroy(solver->method), method_destroy(solver->tangent_method);
  free(solver);
}

const DpsbpInfo *dpsbp_solver_info(const DpsbpSolver *solver) { return &solver->info; }
const OperatorTable *solver_operator(const DpsbpSolver *solver) { return solver->op.table; }
const OpenEquation *solver_equation(const DpsbpSolver *solver) { return &solver->equation; }
const Mesh *solver_mesh(const DpsbpSolver *solver) { return &solver->mesh; }
const Kernel *solver_kernel(const DpsbpSolver *solver) { return solver->kernel; }
const SchemeSpec *solver_scheme(const DpsbpSolver *solver) { return solver->scheme; }
double *solver_parameters(DpsbpSolver *solver) { return solver->parameters; }

static DpsbpStatus load_state(DpsbpSolver *solver, const double *state) {
  Fault fault;
  layout_import(&solver->layout, state, solver->arrays[0]);
  TRY(solver_find_fault(solver, solver->arrays[0], &fault));
  if (!*fault.finding) return DPSBP_OK;
  const bool could_dry = fault.finite && solver->equation.spec->limiter.film;
  return FAIL(DPSBP_BAD_INPUT, "initial: %s; it must be %s everywhere%s%s", fault.finding,
              !fault.finite       ? "finite"
              : solver->film >= 0 ? "positive or zero"
                                  : "positive",
              could_dry && solver->film < 0 ? ". " : "", could_dry ? solver_dry_advice(solver) : "");
}

DpsbpStatus dpsbp_solver_start(DpsbpSolver *solver, const double *state) {
  solver->started = false;
  solver->clock = (DpsbpClock){.dt = solver->info.problem.dt};
  solver->unstable_from = 0, solver->strained_steps = 0;
  limiting_start(solver, state);
  TRY(load_state(solver, state));
  TRY(solver_maxima(solver, &solver->scheme->frozen,
                    solver->parameters + equation_first_frozen(solver->equation.spec)));
  solver_take_sample(solver);
  boundaries_start(solver);
  solver->started = true;
  return DPSBP_OK;
}

DpsbpStatus dpsbp_solver_set_state(DpsbpSolver *solver, const double *state) {
  TRY(solver_require_start(solver));
  return load_state(solver, state);
}

void dpsbp_solver_get_state(const DpsbpSolver *solver, double *state) {
  layout_export(&solver->layout, solver->arrays[0], state);
}

DpsbpClock dpsbp_solver_clock(const DpsbpSolver *solver) { return solver->clock; }

void dpsbp_solver_set_clock(DpsbpSolver *solver, DpsbpClock clock) { solver->clock = clock; }

DpsbpStatus dpsbp_solver_set_upwinding(DpsbpSolver *solver, double volume, double interface) {
  TRY(problem_check_upwinding(volume, interface));
  solver->info.problem.volume = volume;
  solver->info.problem.interface = interface;
  return DPSBP_OK;
}

DpsbpStatus dpsbp_solver_rate(DpsbpSolver *solver, double *rate) {
  TRY(solver_ready(solver));
  solver_apply(solver, OF_RATE, solver->arrays[0], 1, solver->arrays[1]);
  layout_export(&solver->layout, solver->arrays[1], rate);
  return DPSBP_OK;
}
