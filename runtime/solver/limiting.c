/* The limiter's part in a solver's life and in its steps. */
#include "runtime/solver/private.h"

#include <string.h>

/* The film, as a fraction of the deepest water at the start. */
static const double FILM = 1e-6;

DpsbpStatus limiting_create(DpsbpSolver *solver) {
  const EquationSpec *spec = solver->equation.spec;
  if (!solver->limited) return DPSBP_OK;
  const LimiterRequest request = {&solver->layout,
                                  spec,
                                  solver->scheme,
                                  solver->kernel ? solver->kernel->rate : NULL,
                                  solver->info.problem.threads,
                                  solver->film};
  TRY(ranks_agree(limiter_create(&request, &solver->limiter)));
  solver->fixed[FIXED_LIMITED] = limiter_share(solver->limiter);
  return DPSBP_OK;
}

bool solver_is_limited(const DpsbpSolver *solver) { return solver->limited; }

double *solver_film(DpsbpSolver *solver) {
  return solver->chooses_film ? &solver->parameters[solver->film] : NULL;
}

/* With no water at all, the box's size has to stand in for its depth. */
void limiting_start(DpsbpSolver *solver, const double *state) {
  if (!solver->chooses_film) return;
  double deepest = 0;
  for (size_t node = 0; node < solver->info.nodes; node++) deepest = fmax(deepest, state[node]);
  deepest = ranks_max(deepest);
  const double *domain = solver->info.problem.domain[0];
  solver->parameters[solver->film] = FILM * (deepest > 0 ? deepest : 1e-3 * (domain[1] - domain[0]));
}

static void run_sensor(const DpsbpSolver *solver, const Pass *pass, Worker *worker, const int32_t *tasks,
                       size_t count) {
  limiter_sense(solver->limiter, (int32_t)(worker - solver->workers), &pass->stage, tasks, count);
}

static void run_temper(const DpsbpSolver *solver, const Pass *pass, Worker *worker, const int32_t *tasks,
                       size_t count) {
  limiter_temper(solver->limiter, (int32_t)(worker - solver->workers), &pass->stage, tasks, count);
}

static void run_clip(const DpsbpSolver *solver, const Pass *pass, Worker *worker, const int32_t *tasks,
                     size_t count) {
  (void)worker;
  limiter_clip(solver->limiter, &pass->stage, tasks, count);
}

/* It depends on the state alone, so that a restart changes no bit. */
void limiting_review(const DpsbpSolver *solver) {
  double sizes[MOST_FIELDS] = {0};
  if (!solver_limits(solver)) return;
  if (limiter_needs_sizes(solver->limiter)) {
    const Findings findings = solver_inspect(solver, solver->arrays[0]);
    solver_scales(solver, &findings, sizes);
  }
  limiter_begin(solver->limiter, solver->parameters, sizes);
  Stage stage = stage_of(solver, OF_RATE, solver->arrays[0]);
  limiter_attach(solver->limiter, &stage);
  sweep_run(solver, &(Pass){run_sensor, stage, .has_halo = true}, 1);
  sweep_run(solver, &(Pass){run_temper, .stage = stage}, 1);
}

void add_clip(const DpsbpSolver *solver, Pass *passes, int32_t *count, Stage stage) {
  if (solver_limits(solver) && solver->film >= 0) passes[(*count)++] = (Pass){run_clip, .stage = stage};
}

double limiting_step(const DpsbpSolver *solver) {
  return solver_limits(solver) ? solver->method->ssp / ranks_max(limiter_frequency(solver->limiter))
                               : INFINITY;
}
