/* Times that differ by round-off, such as 0.9 and 3 * 0.3, are one time. */
#ifndef RUNTIME_SOLVER_TIMES_H
#define RUNTIME_SOLVER_TIMES_H

#include <math.h>
#include <stdbool.h>

/* Allows for a sum of some thousand terms. */
#define TIME_ROUND_OFF 1e-12

static inline bool time_is_before(double a, double b) { return b - a > TIME_ROUND_OFF * fabs(b); }

#endif
