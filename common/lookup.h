/* Numbers on a grid, as a function that is linear along each axis between them. */
#ifndef COMMON_LOOKUP_H
#define COMMON_LOOKUP_H

#include <stddef.h>
#include <stdint.h>

enum { MOST_AXES = 3 };

typedef struct {
  double *at; /* at least two, ascending */
  ptrdiff_t count;
  ptrdiff_t stride; /* among the values; negative if they run the other way */
  double density;   /* the mean number of gaps in a unit of length */
  double margin;    /* how far beyond each end its value still holds */
  double slack;     /* a distance that counts as round-off */
} LookupAxis;

typedef struct Lookup {
  int32_t dimensions;
  LookupAxis axes[MOST_AXES];
  const double *origin; /* the value at the first point of every axis; NaN marks a gap */
} Lookup;

/* NaN outside the grid, and where a gap has a share in the value. Exact at the grid's points. */
double lookup_value(const Lookup *lookup, const double *point);

/* Why that is NaN: the axis along which the point is outside; or -1, and the indices of the gap. */
int32_t lookup_fault(const Lookup *lookup, const double *point, ptrdiff_t *gap);

#endif
