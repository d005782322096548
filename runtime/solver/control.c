/* The automatic step: as long as the error of one step and the stability of the scheme allow.
 *
 * All that it remembers is in the clock, so that a clock and a state continue a run to the same bits:
 *
 *   dt             the step to try next
 *   anchor_time    the stable step, as last estimated
 *   anchor_steps   below 0, and a code for the flow's frequency at that estimate */
#include "runtime/solver/private.h"

#include "runtime/solver/times.h"

#include <float.h>

/* The next step aims this far under the tolerance, and changes by at most these factors. */
static const double SAFETY = 0.85, MOST_GROWTH = 5, MOST_SHRINKING = 0.2;

/* A source or a boundary that is quiet so far says nothing of what is to come, so it is sampled in at least
 * this many steps.
 */
static const double LEAST_STEPS_WITH_A_SOURCE = 100;

/* A step of this fraction of the stable one is taken whatever its error. A field that starts from zero, or a
 * source that jumps, has the same relative error in every step that crosses the start. */
static const double SHORTEST = 1e-9;
enum { MOST_STRAINED_STEPS = 1000 };

/* The stable step has collapsed once it is this fraction of the mean step so far. */
static const double COLLAPSED = 1e-6;

/* The stable step is estimated anew when the flow's frequency has changed by this factor. */
static const double NEW_FLOW = 1.3;

/* Where the limiter acts the solution is of first order, and no step could meet the usual tolerance. The next
 * step aims this far under the longest that the limiter allows. */
static const double LIMITED_TOLERANCE = 0.1, LIMITED_SAFETY = 0.92;

enum { CODES_AN_OCTAVE = 4096, OCTAVES_BELOW_ONE = 1100, STEP_BITS = 11 };

static int64_t encode(double frequency) {
  if (!(frequency > 0)) return -1;
  return -2 - (int64_t)((log2(fmin(frequency, DBL_MAX)) + OCTAVES_BELOW_ONE) * CODES_AN_OCTAVE);
}

static double decode(int64_t code) {
  return code == -1 ? 0 : exp2((double)(-2 - code) / CODES_AN_OCTAVE - OCTAVES_BELOW_ONE);
}

/* A flow changes fastest at its start. */
static bool review_is_due(int64_t steps) { return steps == 32 || steps == 256 || steps % 1024 == 0; }

static DpsbpStatus review(DpsbpSolver *solver, const Findings *findings) {
  double limit = 0;
  TRY(solver_stability_limit(solver, findings, &limit));
  solver->clock.anchor_time = fmin(STABILITY_MARGIN * limit, DBL_MAX);
  solver->clock.anchor_steps = encode(findings_frequency(solver, findings));
  return DPSBP_OK;
}

/* Between reviews the limit falls as the waves speed up. It does not rise as they slow down, since it may be
 * another term's. */
static double stable_step(const DpsbpSolver *solver, const Findings *findings) {
  const DpsbpClock *clock = &solver->clock;
  const double frequency = findings_frequency(solver, findings), cfl = solver->info.problem.cfl;
  const double limit = encode(frequency) < clock->anchor_steps
                           ? clock->anchor_time * (decode(clock->anchor_steps) / frequency)
                           : clock->anchor_time;
  return cfl > 0 && frequency > 0 ? fmin(limit, cfl / frequency) : limit;
}

/* Sets the next step. `suspect` says that the flow may have changed in a way that its speeds do not show. */
static DpsbpStatus choose_step(DpsbpSolver *solver, const Findings *findings, double wanted, bool due,
                               bool suspect) {
  const double frequency = findings_frequency(solver, findings), before = decode(solver->clock.anchor_steps);
  const double stable = stable_step(solver, findings);
  due |= wanted > stable && (frequency > NEW_FLOW * before || NEW_FLOW * frequency < before);
  if (!due && suspect) {
    double radius = 0;
    TRY(solver_rough_radius(solver, findings, &radius));
    due = stable * radius > NEW_FLOW * solver->method->region.outer;
  }
  if (due) TRY(review(solver, findings));
  /* With few bits, round-off in the estimates seldom changes a step, so all kernels take the same ones. */
  int exponent = 0;
  const double fraction = frexp(fmin(wanted, stable_step(solver, findings)), &exponent);
  solver->clock.dt = ldexp(floor(ldexp(fraction, STEP_BITS)), exponent - STEP_BITS);
  return DPSBP_OK;
}

/* In tolerances of each field's own size. No field is asked for more than the others' errors and round-off
 * put into it in one step. */
static double error_of(const DpsbpSolver *solver, const Findings *before, const Findings *after, double dt,
                       double tolerance) {
  double changes[MOST_FIELDS] = {0}, rates[MOST_FIELDS], error = 0;
  for (int32_t c = 0; c < solver->info.fields; c++) {
    const double variation = after->fields[c].high + after->fields[c].minus_low;
    changes[c] = 1e-2 * tolerance * variation + 1e-14 * findings_size(after, c);
  }
  coupling_rates(solver, after, changes, rates);
  for (int32_t c = 0; c < solver->info.fields; c++) {
    const double size = fmax(findings_size(before, c), findings_size(after, c));
    error = fmax(error, after->fields[c].error / (tolerance * size + dt * rates[c] + DBL_MIN / DBL_EPSILON));
  }
  return error;
}

static double factor_for(const DpsbpSolver *solver, double error) {
  const Tableau *tableau = &solver->method->tableau;
  const int32_t order = tableau->embedded_order < tableau->order ? tableau->embedded_order : tableau->order;
  return fmax(MOST_SHRINKING, fmin(MOST_GROWTH, SAFETY * pow(error, -1.0 / (order + 1))));
}

/* The last two steps share what is left, so that neither is a sliver. */
static double fit_step(const DpsbpSolver *solver, double stop) {
  const double left = stop - solver->clock.time;
  const double dt =
      solver_is_driven(solver) ? fmin(solver->clock.dt, stop / LEAST_STEPS_WITH_A_SOURCE) : solver->clock.dt;
  return left <= dt * (1 + 1e-6) ? left : fmin(dt, left / 2);
}

static DpsbpStatus check_progress(DpsbpSolver *solver, const Findings *findings, double longest) {
  const DpsbpClock *clock = &solver->clock;
  if (solver->strained_steps > MOST_STRAINED_STEPS)
    return FAIL(
        DPSBP_FAILED,
        "at t = %.9g no step meets time.tolerance = %g; a term may jump back and forth, or the solution grow "
        "without bound. Raise the tolerance, or give time.dt",
        clock->time, solver->tolerance);
  const double stable = fmin(longest, stable_step(solver, findings));
  if (stable * (double)clock->steps >= COLLAPSED * clock->time && clock->time + stable > clock->time)
    return DPSBP_OK;
  Fault fault;
  TRY(solver_find_least(solver, &fault));
  error_set("at t = %.9g (step %lld) the stable step has collapsed to %.3g%s%s", clock->time,
            (long long)clock->steps, stable, *fault.finding ? ", and " : "", fault.finding);
  return solver_advise(solver, fault.finite);
}

DpsbpStatus solver_try_step(DpsbpSolver *solver, const Step *step, bool estimating, Findings *findings) {
  TRY(solver_ensure_arrays(solver, step->schedule->arrays));
  boundaries_begin_step(solver);
  limiting_review(solver);
  TRY(step_run(solver, step, 0, step->schedule->stage_count, estimating));
  solver->stages += step->schedule->stage_count;
  *findings = solver_findings(solver, estimating);
  return DPSBP_OK;
}

DpsbpStatus solver_controlled_step(DpsbpSolver *solver, double stop, Findings *findings) {
  DpsbpClock *clock = &solver->clock;
  if (!clock_is_controlled(*clock) || !(clock->dt > 0)) TRY(choose_step(solver, findings, stop, true, false));
  double longest = INFINITY;
  for (bool rejected = false;; rejected = true, solver->rejections++) {
    TRY(check_progress(solver, findings, longest));
    const double shortest =
        fmax(SHORTEST * fmin(stop, stable_step(solver, findings)), TIME_ROUND_OFF * clock->time);
    clock->dt = fmax(clock->dt, shortest);
    const Step step = {&solver->method->schedules[SCHEDULE_ESTIMATING], OF_RATE, solver->arrays, clock->time,
                       fit_step(solver, stop)};
    const bool strained = step.dt <= 2 * shortest;
    Findings after;
    TRY(solver_try_step(solver, &step, true, &after));
    if (after.invalid > 0 && strained) return solver_explain_breakdown(solver, &step);
    longest = after.invalid > 0 ? INFINITY : limiting_step(solver);
    const double tolerance = fmax(solver->tolerance, isfinite(longest) ? LIMITED_TOLERANCE : 0);
    const double error =
        after.invalid > 0 ? INFINITY : error_of(solver, findings, &after, step.dt, tolerance);
    const double factor = fmin(factor_for(solver, error), LIMITED_SAFETY * longest / step.dt);
    if ((error > 1 || step.dt > longest) && !strained) {
      TRY(choose_step(solver, findings, factor * step.dt, false, !rejected));
      continue;
    }
    step_accept(&step);
    boundaries_accept_step(solver);
    *findings = after;
    solver->strained_steps = error > 1 ? solver->strained_steps + 1 : 0;
    clock->time = step.dt == stop - clock->time ? stop : clock->time + step.dt;
    clock->steps++;
    /* A step that was cut short says little of a longer one. */
    const double wanted = fmin(LIMITED_SAFETY * longest, fmax((rejected ? fmin(factor, 1) : factor) * step.dt,
                                                              factor >= 1 ? clock->dt : 0));
    TRY(check_progress(solver, findings, longest));
    const bool leaps = fmin(wanted, stable_step(solver, findings)) > 2 * clock->dt;
    return choose_step(solver, findings, wanted, review_is_due(clock->steps), leaps);
  }
}
