#include "runtime/compare/ladder.h"

#include <math.h>

enum { MOST_BISECTIONS = 5, BRIEF_REPEATS = 2 };

static const double ROUND_OFF = 1e-13, BRIEF_SECONDS = 0.02;

static bool reaches(const Trial *trial, double wanted, double uncertainty) {
  return wanted > 0 && trial->error + uncertainty <= wanted;
}

/* A coarse mesh can have a small error at its nodes by luck, so only an unbroken run from the finest counts.
 */
static size_t first_reaching(const Ladder *ladder, double wanted, double uncertainty) {
  size_t first = ladder->count;
  while (first > 0 && reaches(&ladder->trials[first - 1], wanted, uncertainty)) first--;
  return first;
}

size_t ladder_choice(const Ladder *ladder, double wanted, double uncertainty) {
  size_t best = first_reaching(ladder, wanted, uncertainty);
  for (size_t i = best; i < ladder->count; i++)
    if (ladder->trials[i].seconds < ladder->trials[best].seconds) best = i;
  return best;
}

static DpsbpStatus attempt(const Terms *terms, const Reference *reference, Trial *trial) {
  Solution solution = {0};
  DpsbpStatus status = trial_solve(terms, trial, &solution);
  if (status == DPSBP_OK)
    status = trial_measure(terms, trial, &solution, reference->solution.solver ? &reference->solution : NULL);
  solution_free(&solution);
  return status;
}

/* Lowers the tolerance while all the steps together could err by a third of the error, and while that pays:
 * it must take a good part off the error, or add next to no steps. */
static DpsbpStatus tune(const Terms *terms, const Reference *reference, Trial *trial) {
  while (trial->tolerance > LEAST_TOLERANCE &&
         trial->tolerance * (double)trial->steps > trial->relative / 3 && trial->relative > ROUND_OFF &&
         !reaches(trial, terms->wanted, reference->uncertainty)) {
    Trial tighter = *trial;
    tighter.tolerance = fmax(LEAST_TOLERANCE, trial->tolerance / 4);
    TRY(attempt(terms, reference, &tighter));
    if (tighter.broke_down ||
        (tighter.error > 0.7 * trial->error && (double)tighter.steps > 1.05 * (double)trial->steps))
      break;
    *trial = tighter;
  }
  return DPSBP_OK;
}

static DpsbpStatus time_if_brief(const Terms *terms, Trial *trial) {
  for (int k = 0; k < BRIEF_REPEATS && trial->seconds < BRIEF_SECONDS; k++)
    TRY(trial_time_again(terms, trial));
  return DPSBP_OK;
}

static DpsbpStatus add(const Terms *terms, const Reference *reference, Trial *trial, Ladder *ladder) {
  TRY(attempt(terms, reference, trial));
  TRY(tune(terms, reference, trial));
  TRY(time_if_brief(terms, trial));
  size_t at = ladder->count++;
  for (; at > 0 && ladder->trials[at - 1].size > trial->size; at--)
    ladder->trials[at] = ladder->trials[at - 1];
  ladder->trials[at] = *trial;
  return DPSBP_OK;
}

/* Closes in, to 2%, on the coarsest mesh that reaches the wanted error. */
static DpsbpStatus bisect(const Terms *terms, const Reference *reference, Ladder *ladder) {
  for (int k = 0; k < MOST_BISECTIONS; k++) {
    const size_t first = first_reaching(ladder, terms->wanted, reference->uncertainty);
    if (first == 0 || first == ladder->count) break;
    const Trial *below = &ladder->trials[first - 1];
    Trial between = ladder->trials[first];
    if (between.size - below->size <= fmax(1, 0.02 * between.size)) break;
    between.size = below->size + (between.size - below->size) / 2;
    between.tolerance = below->tolerance;
    TRY(add(terms, reference, &between, ladder));
  }
  return DPSBP_OK;
}

/* The choice may have a lower tolerance than the wanted error needs, and so take more steps. */
static DpsbpStatus relax(const Terms *terms, const Reference *reference, Ladder *ladder) {
  const size_t choice = ladder_choice(ladder, terms->wanted, reference->uncertainty);
  if (choice == ladder->count) return DPSBP_OK;
  for (Trial *trial = &ladder->trials[choice]; trial->tolerance < terms->tolerance;) {
    Trial looser = *trial;
    looser.tolerance = fmin(terms->tolerance, trial->tolerance * M_SQRT2);
    TRY(attempt(terms, reference, &looser));
    if (!reaches(&looser, terms->wanted, reference->uncertainty) || looser.steps >= trial->steps) break;
    TRY(time_if_brief(terms, &looser));
    *trial = looser;
  }
  return DPSBP_OK;
}

/* A mesh that is coarser than the case's may miss what is narrow, and so show no error. Such a one is
 * believed only once the finer ones are no longer cheap. */
DpsbpStatus ladder_climb(const Terms *terms, const Reference *reference, double seconds, Ladder *ladder) {
  while (!ladder->finished) {
    const size_t reaching = ladder->count - first_reaching(ladder, terms->wanted, reference->uncertainty);
    const Trial *last = &ladder->trials[ladder->count ? ladder->count - 1 : 0];
    const bool believed = last->all_nodes >= terms->own_nodes || last->seconds >= terms->most_seconds / 10;
    const bool exhausted = terms->wanted == 0
                               ? trial_is_unresolved(last, reference) || last->relative < ROUND_OFF
                               : reaching >= 2 || (reaching == 0 && last->relative < ROUND_OFF);
    ladder->finished =
        (ladder->count > 0 && believed && exhausted) || ladder->count == MOST_TRIALS - MOST_BISECTIONS;
    if (ladder->finished) {
      TRY(bisect(terms, reference, ladder));
      return relax(terms, reference, ladder);
    }
    if (ladder->count > 0 && reaching == 0 && last->seconds >= seconds) break;
    TRY(add(terms, reference, &ladder->next, ladder));
    ladder->next.size = trial_next_size(ladder->next.size);
  }
  return DPSBP_OK;
}
