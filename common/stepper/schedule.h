/* A method laid out in as few arrays as it allows. No rate is stored: the stage that computes one adds it at
 * once to each row that uses it. Weights multiply differences, since convex weights that sum to 1 only to
 * round-off would drift the mass. */
#ifndef COMMON_STEPPER_SCHEDULE_H
#define COMMON_STEPPER_SCHEDULE_H

#include "common/stepper/tableau.h"

enum { MOST_ARRAYS = 2 * TABLEAU_ROWS, MOST_UPDATES = TABLEAU_ROWS * TABLEAU_ROWS };

/* out = origin + weight (toward - origin) + step dt F, on numbered arrays. Array 0 holds u at first. */
typedef struct {
  int32_t out, origin, toward;
  double weight, step;
} ScheduledUpdate;

typedef struct {
  int32_t in;         /* F is the rate at this array, which the stage does not write */
  double fraction;    /* of the step, at which `in` stands */
  double weight;      /* of its rate in the new state */
  int32_t first, end; /* its updates */
} ScheduledStage;

typedef struct {
  int32_t arrays, result, estimate; /* the last is the embedded solution, or the result if there is none */
  int32_t stage_count, update_count;
  ScheduledStage stages[MOST_STAGES];
  ScheduledUpdate updates[MOST_UPDATES];
} Schedule;

/* Each does what the one before does, and more. */
typedef enum {
  SCHEDULE_BARE,
  SCHEDULE_KEEPING,   /* leaves u in array 0, so that the step can be redone */
  SCHEDULE_ESTIMATING /* computes the embedded solution */
} ScheduleKind;

void schedule_create(Schedule *schedule, const Tableau *tableau, ScheduleKind kind);

#endif
