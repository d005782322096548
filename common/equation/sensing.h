/* What the limiter's sensor looks at in an equation. */
#ifndef COMMON_EQUATION_SENSING_H
#define COMMON_EQUATION_SENSING_H

#include "common/equation/equation.h"

/* The spec's level comes first, and then all that is positive; or if nothing is, the other fields. */
typedef struct {
  List values, scales;
  int32_t
      fields[MOST_FIELDS]; /* -1 if the scale is positive; else it is 1, and stands for this field's size */
  bool needs_sizes, too_many;
} Sensing;

Sensing equation_sensing(const EquationSpec *spec);

#endif
