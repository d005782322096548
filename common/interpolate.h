/* An element's own interpolation along a line: the polynomial through all its nodes for DG, and through the
 * nearest few for finite differences. */
#ifndef COMMON_INTERPOLATE_H
#define COMMON_INTERPOLATE_H

#include <stdint.h>

enum { MOST_INTERPOLATED = 65 };

typedef struct {
  int32_t first, count;
  double weights[MOST_INTERPOLATED];
} Interpolation;

/* For finite differences: the least even number above the order, so that the point is central. */
static inline int32_t interpolation_width(int32_t order) { return order / 2 * 2 + 2; }

/* Lagrange's weights at x, of the `width` nearest of `count` ascending nodes. At a node they are exact. */
Interpolation interpolation_at(const double *nodes, int32_t count, int32_t width, double x);

#endif
