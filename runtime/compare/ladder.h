/* One operator's trials, on finer and finer meshes. */
#ifndef RUNTIME_COMPARE_LADDER_H
#define RUNTIME_COMPARE_LADDER_H

#include "runtime/compare/reference.h"

enum { MOST_TRIALS = 64 };

typedef struct {
  Trial next;                /* its operator, and where it would go on */
  Trial trials[MOST_TRIALS]; /* by size */
  size_t count;
  bool finished; /* more seconds would add nothing */
} Ladder;

/* Adds meshes until one takes so many seconds, or the error is too small to measure; or until the wanted
 * error is reached, and then it looks for the coarsest mesh that does. */
DpsbpStatus ladder_climb(const Terms *terms, const Reference *reference, double seconds, Ladder *ladder);

/* The position of the cheapest trial that reaches the wanted error, as all the finer ones do; or `count`. */
size_t ladder_choice(const Ladder *ladder, double wanted, double uncertainty);

/* Whether its error is lost in the reference's own. */
static inline bool trial_is_unresolved(const Trial *trial, const Reference *reference) {
  return trial->error < 2 * reference->uncertainty;
}

#endif
