/* First each update makes a new value, numbered from 1. Then values share arrays, as registers do. */
#include "common/stepper/schedule.h"

#include <math.h>
#include <string.h>

/* A row's sum so far is kept divided by its weight, so a weight under this borrows from u. */
static const double LEAST_WEIGHT = 0.05;

typedef struct {
  int32_t value;
  double weight;
} Share;

typedef struct {
  const Tableau *tableau;
  Schedule *schedule;
  Share sums[TABLEAU_ROWS];                  /* of each row so far; the weight is 0 at first */
  double pending[TABLEAU_ROWS][MOST_STAGES]; /* the alphas that are not yet in them */
} Scheduler;

static int32_t combine(Schedule *schedule, int32_t origin, int32_t toward, double weight, double step) {
  const int32_t out = ++schedule->update_count;
  schedule->updates[out - 1] = (ScheduledUpdate){out, origin, toward, weight, step};
  return out;
}

static Share merge(Schedule *schedule, Share a, Share b, double beta) {
  const double weight = a.weight + b.weight;
  return (Share){combine(schedule, a.value, b.value, b.weight / weight, beta / weight), weight};
}

static bool completes(const Tableau *tableau, int32_t row, int32_t stage) {
  for (int32_t k = stage + 1; k < tableau->stages; k++)
    if (tableau->alpha[row][k] != 0 || tableau->beta[row][k] != 0) return false;
  return tableau->alpha[row][stage] != 0 || tableau->beta[row][stage] != 0;
}

/* Takes the row's terms up to this stage. Those with the sign of the whole come first, so that no partial
 * sum of the weights is near 0. */
static int32_t take_shares(Scheduler *s, int32_t row, int32_t stage, Share *shares) {
  double *pending = s->pending[row], total = s->sums[row].weight;
  for (int32_t k = 0; k <= stage; k++) total += pending[k];
  const double borrowed = fabs(total) < LEAST_WEIGHT ? 1 : 0;
  pending[0] += borrowed, total += borrowed;
  int32_t count = 0;
  for (int sign = 1; sign >= -1; sign -= 2)
    for (int32_t k = -1; k <= stage; k++) {
      const Share share = k < 0 ? s->sums[row] : (Share){s->sums[k].value, pending[k]};
      if (sign * total * share.weight > 0) shares[count++] = share;
    }
  memset(pending, 0, (size_t)(stage + 1) * sizeof *pending);
  pending[0] = -borrowed;
  return count;
}

static void add_rate(Scheduler *s, int32_t row, int32_t stage) {
  const double beta = s->tableau->beta[row][stage];
  const bool complete = completes(s->tableau, row, stage);
  if (beta == 0 && !complete) return;
  Share shares[TABLEAU_ROWS] = {{0}};
  const int32_t count = take_shares(s, row, stage, shares);
  Share sum = shares[0];
  for (int32_t k = 1; k < count - 1; k++) sum = merge(s->schedule, sum, shares[k], 0);
  const Share last = count > 1 ? shares[count - 1] : (Share){sum.value, 0};
  s->sums[row] =
      complete ? (Share){combine(s->schedule, last.value, sum.value, count > 1 ? sum.weight : 0, beta), 1}
               : merge(s->schedule, sum, last, beta);
}

/* For each value, the number of updates that must be done before its array is free. */
static void find_last_uses(const Schedule *schedule, ScheduleKind kind, int32_t *free_after) {
  for (const ScheduledStage *stage = schedule->stages; stage < schedule->stages + schedule->stage_count;
       stage++) {
    for (int32_t k = stage->first; k < stage->end; k++)
      free_after[schedule->updates[k].origin] = free_after[schedule->updates[k].toward] = k;
    free_after[stage->in] = stage->end; /* neighbours still read it */
  }
  free_after[schedule->result] = free_after[schedule->estimate] = INT32_MAX;
  if (kind >= SCHEDULE_KEEPING) free_after[0] = INT32_MAX;
}

static void assign_arrays(Schedule *schedule, ScheduleKind kind) {
  int32_t free_after[MOST_UPDATES + 1] = {0}, array_of[MOST_UPDATES + 1] = {0}, holder[MOST_ARRAYS] = {0};
  find_last_uses(schedule, kind, free_after);
  schedule->arrays = 1;
  for (int32_t k = 0; k < schedule->update_count; k++) {
    /* The array that was used last is the likeliest to be in the cache. */
    int32_t best = -1;
    for (int32_t array = 0; array < schedule->arrays; array++)
      if (free_after[holder[array]] <= k &&
          (best < 0 || free_after[holder[array]] > free_after[holder[best]]))
        best = array;
    if (best < 0) best = schedule->arrays++;
    ScheduledUpdate *c = &schedule->updates[k];
    holder[best] = c->out, array_of[c->out] = best;
    *c = (ScheduledUpdate){best, array_of[c->origin], array_of[c->toward], c->weight, c->step};
  }
  for (int32_t k = 0; k < schedule->stage_count; k++)
    schedule->stages[k].in = array_of[schedule->stages[k].in];
  schedule->result = array_of[schedule->result], schedule->estimate = array_of[schedule->estimate];
}

void schedule_create(Schedule *schedule, const Tableau *tableau, ScheduleKind kind) {
  const int32_t last = tableau->stages + (kind == SCHEDULE_ESTIMATING && tableau->embedded_order > 0);
  bool needed[TABLEAU_ROWS];
  tableau_needed_rows(tableau, last, needed);
  Scheduler s = {.tableau = tableau, .schedule = schedule};
  memcpy(s.pending, tableau->alpha, sizeof s.pending);
  schedule->stage_count = schedule->update_count = 0;
  for (int32_t stage = 0; stage < tableau->stages; stage++) {
    const int32_t first = schedule->update_count;
    for (int32_t row = last; needed[stage] && row > stage; row--)
      if (needed[row]) add_rate(&s, row, stage);
    if (schedule->update_count > first)
      schedule->stages[schedule->stage_count++] =
          (ScheduledStage){s.sums[stage].value, tableau->c[stage], tableau->a[tableau->stages][stage], first,
                           schedule->update_count};
  }
  schedule->result = s.sums[tableau->stages].value, schedule->estimate = s.sums[last].value;
  assign_arrays(schedule, kind);
}
