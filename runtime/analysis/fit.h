/* The least-squares line through points that are added one by one. */
#ifndef RUNTIME_ANALYSIS_FIT_H
#define RUNTIME_ANALYSIS_FIT_H

#include <math.h>

/* Start from {0}. The line passes through the means. */
typedef struct {
  double count, mean_x, mean_y, xx, xy;
} Fit;

/* Welford's updates, which lose no digits to large means. */
static inline void fit_add(Fit *fit, double x, double y) {
  const double dx = x - fit->mean_x;
  fit->count++;
  fit->mean_x += dx / fit->count;
  fit->mean_y += (y - fit->mean_y) / fit->count;
  fit->xx += dx * (x - fit->mean_x);
  fit->xy += dx * (y - fit->mean_y);
}

/* NaN without two distinct x. */
static inline double fit_slope(const Fit *fit) { return fit->xx > 0 ? fit->xy / fit->xx : NAN; }

static inline double fit_value(const Fit *fit, double x) {
  return fit->mean_y + fit_slope(fit) * (x - fit->mean_x);
}

#endif
