/* Runs stages: shares their tasks among the threads, and hides the exchange of faces behind the inner ones.
 */
#include "runtime/solver/solver.h"

#include <stdlib.h>

DpsbpStatus engine_create(const DpsbpSolver *solver, const Pass *pass, const Formula *formula,
                          Engine *engine) {
  *engine = (Engine){.pass = pass};
  if (pass) return DPSBP_OK;
  engine->plain = calloc((size_t)solver->info.problem.threads, sizeof(Plain *));
  if (!engine->plain) return OUT_OF_MEMORY();
  for (int32_t thread = 0; thread < solver->info.problem.threads; thread++)
    TRY(plain_create(&solver->layout, formula, &engine->plain[thread]));
  return DPSBP_OK;
}

void engine_destroy(const DpsbpSolver *solver, Engine *engine) {
  for (int32_t thread = 0; engine->plain && thread < solver->info.problem.threads; thread++)
    plain_destroy(engine->plain[thread]);
  free(engine->plain);
  *engine = (Engine){0};
}

Stage stage_of(const DpsbpSolver *solver, double *in, double *out) {
  return (Stage){.layout = &solver->layout,
                 .parameters = solver->parameters,
                 .volume = solver->info.problem.volume,
                 .interface = solver->info.problem.interface,
                 .about = solver->state,
                 .in = in,
                 .base = in,
                 .out = out,
                 .step = 1};
}

typedef struct {
  const Engine *engine;
  const Stage *stages;
  int32_t count, current; /* of the stages */
} Sweep;

/* A thread's part of a sweep, on its share of the layout's tasks. False if it found an invalid state. */
typedef bool (*Work)(const Sweep *sweep, int32_t thread, Span share);

static bool run_tasks(const Sweep *sweep, int32_t thread, int32_t stage_number, int64_t first, int64_t end) {
  if (first >= end) return true;
  const Stage *stage = &sweep->stages[stage_number];
  const int32_t *tasks = stage->layout->tasks + first;
  const Engine *engine = sweep->engine;
  return engine->pass ? engine->pass->run(stage, tasks, (size_t)(end - first))
                      : plain_run(engine->plain[thread], stage, tasks, (size_t)(end - first));
}

static int64_t least(int64_t a, int64_t b) { return a < b ? a : b; }
static int64_t most(int64_t a, int64_t b) { return a > b ? a : b; }

/* All stages in one sweep, each a lag behind the one before, so that they find their arrays in the cache.
 * Stage k leaves k lags undone at both ends of the share, since those depend on other threads or ranks. */
static bool run_wavefront(const Sweep *sweep, int32_t thread, Span share) {
  const int64_t lag = sweep->stages->layout->lag;
  bool valid = true;
  for (int64_t front = share.first; front < share.end; front += lag)
    for (int32_t k = 0; k < sweep->count; k++)
      valid &= run_tasks(sweep, thread, k, most(share.first + k * lag, front - k * lag),
                         least(share.end, front + lag) - k * lag);
  return valid;
}

/* What the wavefront left of the current stage. */
static bool run_fringes(const Sweep *sweep, int32_t thread, Span share) {
  const int64_t width = (int64_t)sweep->current * sweep->stages->layout->lag;
  if (2 * width >= span_length(share))
    return run_tasks(sweep, thread, sweep->current, share.first, share.end);
  const bool valid = run_tasks(sweep, thread, sweep->current, share.first, share.first + width);
  return run_tasks(sweep, thread, sweep->current, share.end - width, share.end) && valid;
}

static bool run_whole(const Sweep *sweep, int32_t thread, Span share) {
  return run_tasks(sweep, thread, sweep->current, share.first, share.end);
}

static bool run_survey(const Sweep *sweep, int32_t thread, Span share) {
  (void)thread;
  sweep->engine->pass->survey(sweep->stages, sweep->stages->layout->tasks + share.first,
                              (size_t)span_length(share));
  return true;
}

static bool share_out(const DpsbpSolver *solver, Work work, const Sweep *sweep, Span tasks) {
  const int32_t threads = solver->info.problem.threads;
  const int64_t total = span_length(tasks);
  if (total == 0) return true;
  if (threads == 1) return work(sweep, 0, tasks);
  bool valid = true;
#pragma omp parallel for num_threads(threads) schedule(static) reduction(&& : valid)
  for (int32_t t = 0; t < threads; t++) {
    const Span share = {tasks.first + (int32_t)(total * t / threads),
                        tasks.first + (int32_t)(total * (t + 1) / threads)};
    valid = work(sweep, t, share) && valid;
  }
  return valid;
}

void stage_prepare(const DpsbpSolver *solver, const Engine *engine, double *array) {
  if (!engine->pass || !engine->pass->survey) return;
  const Stage stage = stage_of(solver, array, array);
  share_out(solver, run_survey, &(Sweep){engine, &stage, 1, 0}, (Span){0, solver->layout.task_count});
}

bool stage_run(const DpsbpSolver *solver, const Engine *engine, const Stage *stages, int32_t count) {
  const Layout *layout = &solver->layout;
  bool valid = true;
  for (Sweep sweep = {engine, stages, count, 0}; sweep.current < count; sweep.current++) {
    halo_begin(solver->halo, stages[sweep.current].in);
    valid &= share_out(solver, sweep.current == 0 ? run_wavefront : run_fringes, &sweep,
                       (Span){0, layout->inner_tasks});
    halo_end(solver->halo, stages[sweep.current].in);
    valid &= share_out(solver, run_whole, &sweep, (Span){layout->inner_tasks, layout->task_count});
  }
  return valid;
}

void solver_compute_rate(const DpsbpSolver *solver, double factor, double *out) {
  Stage stage = stage_of(solver, solver->state, out);
  stage.step = factor;
  stage_prepare(solver, &solver->rate, solver->state);
  stage_run(solver, &solver->rate, &stage, 1);
}

void solver_exchange(const DpsbpSolver *solver) {
  halo_begin(solver->halo, solver->state);
  halo_end(solver->halo, solver->state);
}
