/* ${description}
 *
 * A dual-pairing summation-by-parts operator: H D+ + (H D-)' = diag(-1, 0, ..., 0, 1), and H (D+ - D-) is
 * negative semidefinite. Written by dpsbp-gen export, for C99 and C++; it needs no library.
 *
 * Each function works on n nodes, the first and last of which are `length` apart. It returns 0, or, if n is
 * not from ${NAME}_LEAST_NODES to ${NAME}_MOST_NODES, does nothing and returns 1. u and du must not overlap. */
#ifndef DPSBP_EXPORT_${name}_H
#define DPSBP_EXPORT_${name}_H

#include <limits.h>

#define ${NAME}_LEAST_NODES ${least_nodes}
#define ${NAME}_MOST_NODES ${most_nodes}

static inline int ${name}_fits(int n) { return n >= ${NAME}_LEAST_NODES && n <= ${NAME}_MOST_NODES; }

/* The length for which the coefficients below are written. */
static inline double ${name}_span(int n) { return n - 1 + (${shift}); }

/* The nodes, from 0 to `length`. */
static inline int ${name}_nodes(int n, double length, double *x) {
  static const double end[${rows}] = {${nodes}};
  if (!${name}_fits(n)) return 1;
  const double span = ${name}_span(n), offset = (span - (n - 1)) / 2;
  for (int i = 0; i < n; i++)
    x[i] = length * ((i < ${rows} ? end[i] : i >= n - ${rows} ? span - end[n - 1 - i] : i + offset) / span);
  return 0;
}

/* The diagonal of H. */
static inline int ${name}_weights(int n, double length, double *h) {
  static const double end[${rows}] = {${weights}};
  if (!${name}_fits(n)) return 1;
  const double dx = length / ${name}_span(n);
  for (int i = 0; i < n; i++) h[i] = dx * (i < ${rows} ? end[i] : i >= n - ${rows} ? end[n - 1 - i] : 1);
  return 0;
}

/* du = D+ u */
static inline int ${name}_d_plus(int n, double length, const double *u, double *du) {
  if (!${name}_fits(n)) return 1;
  const double scale = ${name}_span(n) / length;
  ${d_plus}
  return 0;
}

/* du = D- u */
static inline int ${name}_d_minus(int n, double length, const double *u, double *du) {
  if (!${name}_fits(n)) return 1;
  const double scale = ${name}_span(n) / length;
  ${d_minus}
  return 0;
}

#endif
