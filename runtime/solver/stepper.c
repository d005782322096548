/* The five-stage, fourth-order SSP Runge-Kutta method of Spiteri and Ruuth, in three arrays.
 *
 *   u1 = u0                  + B1 F(u0)
 *   uk = u(k-1) + Ak (u0 - u(k-1)) + Bk F(u(k-1))                  for k = 2, 3, 4
 *   u  = u4 + C2 (u2 - u4) + C3 (u3 - u4) + B3_LAST F(u3) + B5 F(u4)
 *
 * Weights multiply differences, since the usual convex weights sum to 1 + 1e-15, which drifts the mass. The
 * fourth stage mixes u3 and F(u3) into u2, and the last then has the form of the others. */
#include "runtime/solver/solver.h"

#define A2 0.444370493651235
#define A3 0.620101851488403
#define A4 0.178079954393132
#define B1 0.391752226571890
#define B2 0.368410593050371
#define B3 0.251891774271694
#define B4 0.544974750228521
#define B5 0.226007483236906
#define B3_LAST 0.063692468666290
#define C2 0.517231671970585
#define C3 0.096059710526147

enum { U0, U1, U2, STAGES = 5, MIXING_STAGE = 3 };

static const struct {
  int in, base, out;
  double toward, step;
} TABLEAU[STAGES] = {
    {U0, U0, U1, 0, B1},  {U1, U0, U2, A2, B2},      {U2, U0, U1, A3, B3},
    {U1, U0, U0, A4, B4}, {U0, U2, U2, C2 + C3, B5},
};

static Stage stage_number(const DpsbpSolver *solver, const Step *step, int k) {
  Stage stage = stage_of(solver, *step->arrays[TABLEAU[k].in], *step->arrays[TABLEAU[k].out]);
  stage.base = *step->arrays[TABLEAU[k].base];
  stage.keep = 1;
  stage.toward = TABLEAU[k].toward;
  stage.step = TABLEAU[k].step * step->dt;
  if (k == MIXING_STAGE) {
    stage.mix = *step->arrays[U2];
    stage.mix_toward = C3 / (C2 + C3);
    stage.mix_step = B3_LAST / (C2 + C3) * step->dt;
  }
  if (step->engine == &solver->tangent) return stage;
  if (solver->forced) stage.forcing = solver->forcing;
  if (k == STAGES - 1) stage.check = solver->equation->positive;
  return stage;
}

/* The forcing changes from stage to stage, so each stage runs on its own. */
static bool run_with_source(DpsbpSolver *solver, const Step *step, const Stage *stages, DpsbpStatus *status) {
  double fraction = 0; /* of the step, at which a stage's input stands */
  bool valid = true;
  for (int k = 0; k < STAGES; k++) {
    if (*status == DPSBP_OK)
      *status =
          solver->source(solver->source_context, step->time + fraction * step->dt, solver->source_values);
    layout_import(&solver->layout, solver->source_values, solver->forcing);
    valid = stage_run(solver, step->engine, &stages[k], 1);
    fraction += TABLEAU[k].step - TABLEAU[k].toward * fraction;
  }
  return valid;
}

bool stepper_step(DpsbpSolver *solver, const Step *step, DpsbpStatus *source_status) {
  Stage stages[STAGES];
  for (int k = 0; k < STAGES; k++) stages[k] = stage_number(solver, step, k);
  const bool valid = stages->forcing && solver->source ? run_with_source(solver, step, stages, source_status)
                                                       : stage_run(solver, step->engine, stages, STAGES);
  double *result = *step->arrays[U2];
  *step->arrays[U2] = *step->arrays[U0];
  *step->arrays[U0] = result;
  return valid;
}
