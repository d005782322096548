/* Matrices under verification, with the size of each entry and how far it may be off. */
#ifndef GENERATOR_OPERATOR_SUBJECT_H
#define GENERATOR_OPERATOR_SUBJECT_H

#include "generator/operator/ends.h"

/* Long doubles have the range for the rounding of thousands of bits. */
typedef struct {
  long double size, error;
} Bound;

typedef struct {
  const Matrices *matrices;
  int32_t n;
  bool exact; /* no entry may be off */
  Bound *x, *h, *d_plus, *d_minus;
  Ends ends;
  Bound *end_weights[END_COUNT]; /* [n]: t_L and t_R */
  Bound length;
} Subject;

/* `tolerance` and `uncertainty` are those of Claims. On failure there is nothing to clear. */
DpsbpStatus subject_init(Subject *subject, const Matrices *matrices, double tolerance,
                         const Matrices *uncertainty);
void subject_clear(Subject *subject);

long double product_error(Bound a, Bound b);

/* How far ends_distance() may be off. */
long double subject_distance_error(const Subject *subject, int32_t i, int32_t j, bool ahead);

#endif
