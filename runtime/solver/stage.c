/* Runs a stage: shares its tasks among the threads, and hides the exchange of faces behind the inner ones. */
#include "runtime/solver/solver.h"

#include <omp.h>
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
  const Stage *stage;
  Span tasks;
  bool survey;
} Job;

static bool do_share(const Job *job, int thread, int threads) {
  const int64_t total = job->tasks.end - job->tasks.first;
  const int64_t first = total * thread / threads, end = total * (thread + 1) / threads;
  const int32_t *tasks = job->stage->layout->tasks + job->tasks.first + first;
  const size_t count = (size_t)(end - first);
  const Pass *pass = job->engine->pass;
  if (!pass) return plain_run(job->engine->plain[thread], job->stage, tasks, count);
  if (!job->survey) return pass->run(job->stage, tasks, count);
  pass->survey(job->stage, tasks, count);
  return true;
}

static bool do_job(const DpsbpSolver *solver, const Job *job) {
  const int threads = solver->info.problem.threads;
  if (job->tasks.first == job->tasks.end) return true;
  if (threads == 1) return do_share(job, 0, 1);
  bool valid = true;
#pragma omp parallel num_threads(threads) reduction(&& : valid)
  valid = do_share(job, omp_get_thread_num(), omp_get_num_threads());
  return valid;
}

void stage_prepare(const DpsbpSolver *solver, const Engine *engine, double *array) {
  if (!engine->pass || !engine->pass->survey) return;
  const Stage stage = stage_of(solver, array, array);
  do_job(solver, &(Job){engine, &stage, {0, solver->layout.task_count}, .survey = true});
}

bool stage_run(const DpsbpSolver *solver, const Engine *engine, const Stage *stage) {
  const Layout *layout = &solver->layout;
  halo_begin(solver->halo, stage->in);
  const bool inner = do_job(solver, &(Job){engine, stage, .tasks = {0, layout->inner_tasks}});
  halo_end(solver->halo, stage->in);
  const bool outer =
      do_job(solver, &(Job){engine, stage, .tasks = {layout->inner_tasks, layout->task_count}});
  return inner && outer;
}

void solver_compute_rate(const DpsbpSolver *solver, double factor, double *out) {
  Stage stage = stage_of(solver, solver->state, out);
  stage.step = factor;
  stage_prepare(solver, &solver->rate, solver->state);
  stage_run(solver, &solver->rate, &stage);
}

void solver_exchange(const DpsbpSolver *solver) {
  halo_begin(solver->halo, solver->state);
  halo_end(solver->halo, solver->state);
}
