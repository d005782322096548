/* One Runge-Kutta step, as a list of passes. */
#include "runtime/solver/private.h"

#include <stdlib.h>

/* A stage has its source, its fluxes, its rate and a survey; the last is clipped and inspected too. */
enum { MOST_PASSES = 4 * MOST_STAGES + 2 };

DpsbpStatus method_create(const char *reference, Method **method) {
  Method *made = *method = calloc(1, sizeof *made);
  if (!made) return OUT_OF_MEMORY();
  TRY(catalogue_read_stepper(reference, &made->spec, &made->tableau));
  made->ssp = tableau_ssp_coefficient(&made->tableau);
  made->region = region_of(&made->tableau);
  for (ScheduleKind kind = SCHEDULE_BARE; kind <= SCHEDULE_ESTIMATING; kind++)
    schedule_create(&made->schedules[kind], &made->tableau, kind);
  return DPSBP_OK;
}

void method_destroy(Method *method) {
  if (method) text_free(&method->spec);
  free(method);
}

static void add_stage(const DpsbpSolver *solver, const Step *step, int32_t k, Update *updates, Pass *passes,
                      int32_t *count) {
  const Schedule *schedule = step->schedule;
  const ScheduledStage *own = &schedule->stages[k];
  double *const *arrays = step->arrays;
  for (int32_t i = own->first; i < own->end; i++) {
    const ScheduledUpdate *c = &schedule->updates[i];
    updates[i] =
        (Update){arrays[c->out], arrays[c->origin], arrays[c->toward], c->weight, c->step * step->dt};
  }
  Stage stage = stage_of(solver, step->purpose, arrays[own->in]);
  stage.updates = &updates[own->first], stage.update_count = own->end - own->first;
  if (step->purpose == OF_RATE && solver->source.active) {
    stage.forcing = solver->source.forcing;
    add_source(solver, passes, count, step->time + own->fraction * step->dt);
  }
  add_rate(solver, passes, count, stage, step->purpose == OF_RATE ? step_slot(solver, k) : PRESENT);
  if (step->purpose == OF_RATE) {
    Pass *rate = &passes[*count - 1];
    rate->weight = own->weight * step->dt;
    rate->euler = solver_limits(solver) ? step->dt / solver->method->ssp : 0;
    rate->records = k + 1 == schedule->stage_count;
    if (rate->euler > 0) limiter_attach(solver->limiter, &rate->stage);
  }
  const int32_t next = k + 1 < schedule->stage_count ? own[1].in : schedule->result;
  add_survey(solver, passes, count, stage_of(solver, step->purpose, arrays[next]));
}

static DpsbpStatus call_source(const DpsbpSolver *solver, double time) {
  const Source *source = &solver->source;
  TRY(source->callback(source->context, time, source->values));
  layout_import(&solver->layout, source->values, source->forcing);
  return DPSBP_OK;
}

/* A callback fills the whole mesh at once, so its stages run one at a time. A rank whose source or boundary
 * fails goes on all the same, since its neighbours wait for its faces. */
DpsbpStatus step_run(const DpsbpSolver *solver, const Step *step, int32_t first, int32_t end,
                     bool estimating) {
  const Schedule *schedule = step->schedule;
  const bool calling = step->purpose == OF_RATE && solver->source.callback;
  const bool varying = step->purpose == OF_RATE && boundaries_vary(solver);
  Update updates[MOST_UPDATES];
  Pass passes[MOST_PASSES];
  DpsbpStatus status = DPSBP_OK;
  for (int32_t k = first, count = 0; k < end; k++) {
    const double time = step->time + schedule->stages[k].fraction * step->dt;
    if (varying && status == DPSBP_OK) status = boundaries_fill(solver, step_slot(solver, k), time);
    if (calling && status == DPSBP_OK) status = call_source(solver, time);
    add_stage(solver, step, k, updates, passes, &count);
    if (step->purpose == OF_RATE && k + 1 == schedule->stage_count) {
      Stage stage = stage_of(solver, OF_INSPECTION, step->arrays[schedule->result]);
      stage.estimate = estimating ? step->arrays[schedule->estimate] : NULL;
      add_clip(solver, passes, &count, stage);
      add_inspection(solver, passes, &count, stage);
    }
    if (calling || k + 1 == end) sweep_run(solver, passes, count), count = 0;
  }
  return calling || varying ? ranks_agree(status) : DPSBP_OK;
}

void step_accept(const Step *step) {
  double *result = step->arrays[step->schedule->result];
  step->arrays[step->schedule->result] = step->arrays[0];
  step->arrays[0] = result;
}
