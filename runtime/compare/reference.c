#include "runtime/compare/reference.h"

#include <math.h>

enum { MOST_MESHES = 48, LONGER = 4 };

static const double ROUND_OFF = 1e-12;

/* If the distance between successive solutions falls by a steady ratio, the error of the last is that
 * distance over ratio - 1. The bounds allow for a ratio that is not steady yet. */
static double remaining_error(double distance, double earlier_distance) {
  if (distance == 0) return 0;
  return distance / fmin(2, fmax(0.1, earlier_distance / distance - 1));
}

/* Makes `trial` the reference, and leaves the errors of the one before it in `coarser`. */
static DpsbpStatus refine(const Terms *terms, Trial *trial, Reference *reference, Trial *coarser) {
  Solution finer = {0};
  DpsbpStatus status = trial_solve(terms, trial, &finer);
  if (status == DPSBP_OK && !trial->broke_down) {
    const Solution old = reference->solution;
    if (old.solver) {
      const double earlier = coarser->error;
      *coarser = reference->trial;
      status = trial_measure(terms, coarser, &old, &finer);
      reference->uncertainty = isnan(earlier) ? INFINITY : remaining_error(coarser->error, earlier);
    }
    reference->solution = finer, reference->trial = *trial;
    finer = old;
  }
  solution_free(&finer);
  return status;
}

/* A mesh that is coarser than the case's may agree with the next only because both miss something. */
static bool is_good_enough(const Terms *terms, const Reference *reference, const Trial *coarser) {
  return coarser->all_nodes >= terms->own_nodes &&
         (reference->uncertainty <= terms->wanted / 10 || coarser->relative < ROUND_OFF);
}

DpsbpStatus reference_find(const Terms *terms, Trial trial, Reference *reference) {
  Trial coarser = {.error = NAN, .relative = NAN};
  reference->uncertainty = INFINITY;
  trial.size = trial_first_size(terms, trial.table);
  for (int meshes = 1; meshes <= MOST_MESHES; meshes++, trial.size = trial_next_size(trial.size)) {
    TRY(refine(terms, &trial, reference, &coarser));
    if (meshes >= 3 && (trial.seconds >= LONGER * terms->most_seconds ||
                        (isfinite(reference->uncertainty) && is_good_enough(terms, reference, &coarser))))
      break;
    /* All the steps of the next run must err by far less than this one does in space. */
    if (trial.tolerance > 0 && !trial.broke_down && !isnan(coarser.relative))
      trial.tolerance =
          fmax(LEAST_TOLERANCE, fmin(trial.tolerance, coarser.relative / 30 / (double)trial.steps));
  }
  if (!isfinite(reference->uncertainty))
    return FAIL(DPSBP_FAILED, "the runs with %s break down, so there is no reference; see why with dpsbp run",
                trial.reference);
  if (terms->wanted == 0 || reference->uncertainty <= terms->wanted / 3) return DPSBP_OK;
  return FAIL(
      DPSBP_FAILED,
      "the finest run, with %s on %.0f nodes, is itself good only to about %.2g, and cannot judge an error "
      "of %g; raise --seconds or --error, or give the case an `exact`",
      trial.reference, reference->trial.all_nodes, reference->uncertainty, terms->wanted);
}
