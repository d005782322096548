/* The largest stable step. The mode that sets it need not be the fastest: upwinding puts that one on the real
 * axis, where a method reaches furthest. So it takes the outline of the whole spectrum, which Ritz values
 * give. They fall a little short of it. A few steps of the tangent that are slightly too long then bring out
 * the critical modes, and a second set of Ritz values finds those. What the limiter has marked is left out:
 * it has its own limit. */
#include "runtime/solver/private.h"

enum { FIRST_RITZ_VALUES = 12, OVERLONG_STAGES = 20, SECOND_RITZ_VALUES = 16 };
static const double OVERSHOOT = 1.15;

static DpsbpStatus estimate_radius(DpsbpSolver *solver, const Findings *findings, double *scales,
                                   double *radius) {
  const int32_t arrays = solver->method->schedules[SCHEDULE_BARE].arrays;
  TRY(solver_linearise(solver, arrays));
  limiting_review(solver);
  solver->masks_tangents = solver_limits(solver);
  solver_scales(solver, findings, scales);
  *radius = solver_power_iteration(solver, scales, 4, 4);
  return DPSBP_OK;
}

DpsbpStatus solver_rough_radius(DpsbpSolver *solver, const Findings *findings, double *radius) {
  double scales[MOST_FIELDS];
  const DpsbpStatus status = estimate_radius(solver, findings, scales, radius);
  solver->masks_tangents = false;
  return status;
}

/* A mode that grows in the equation itself counts as its mirror image, which decays. */
static DpsbpStatus lower_limit(DpsbpSolver *solver, const double *scales, double radius, int32_t most,
                               double *limit) {
  double complex values[MOST_RITZ_VALUES];
  int32_t count = 0;
  TRY(solver_ritz_values(solver, scales, radius, most, values, &count));
  for (const double complex *z = values; z < values + count; z++)
    if (cimag(*z) > -1e-3 * radius && cabs(*z) * *limit > solver->method->region.inner)
      *limit =
          fmin(*limit, region_reach(&solver->method->region, -fabs(creal(*z)) + I * cimag(*z)) / cabs(*z));
  return DPSBP_OK;
}

static DpsbpStatus find_limit(DpsbpSolver *solver, const Findings *findings, double *limit) {
  double scales[MOST_FIELDS], radius = 0;
  TRY(estimate_radius(solver, findings, scales, &radius));
  *limit = INFINITY;
  if (!isnormal(radius)) return DPSBP_OK;
  *limit = 2 * solver->method->region.outer / radius;
  solver_fill_with_noise(solver, scales);
  for (int k = 0; k < 2; k++) solver_multiply(solver, false, 1 / radius); /* the slow modes fade */
  TRY(lower_limit(solver, scales, radius, FIRST_RITZ_VALUES, limit));
  const Step step = {&solver->method->schedules[SCHEDULE_BARE], OF_TANGENT, solver->arrays + 1, 0,
                     OVERSHOOT * *limit};
  solver_survey(solver, OF_TANGENT, solver->arrays[1]);
  for (int k = 0; k < OVERLONG_STAGES; k += step.schedule->stage_count) {
    TRY(step_run(solver, &step, 0, step.schedule->stage_count, false));
    step_accept(&step);
  }
  return lower_limit(solver, scales, radius, SECOND_RITZ_VALUES, limit);
}

DpsbpStatus solver_stability_limit(DpsbpSolver *solver, const Findings *findings, double *limit) {
  const DpsbpStatus status = find_limit(solver, findings, limit);
  solver->masks_tangents = false;
  return status;
}

DpsbpStatus dpsbp_solver_stable_step(DpsbpSolver *solver, double *dt) {
  TRY(solver_require_start(solver));
  const Findings findings = solver_inspect(solver, solver->arrays[0]);
  return solver_stability_limit(solver, &findings, dt);
}
