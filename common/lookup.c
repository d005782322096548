#include "common/lookup.h"

#include <math.h>
#include <stdbool.h>

/* A point lies `share` of the way from a point of the axis to the next. */
typedef struct {
  ptrdiff_t index;
  double share;
} Position;

static bool covers(const LookupAxis *axis, double x) {
  const double reach = axis->margin + axis->slack;
  return x >= axis->at[0] - reach && x <= axis->at[axis->count - 1] + reach;
}

/* Most axes are even, and then the first guess is right. */
static ptrdiff_t find_interval(const LookupAxis *axis, double x) {
  const double guess = (x - axis->at[0]) * axis->density;
  ptrdiff_t lower = guess < (double)(axis->count - 1) ? (ptrdiff_t)guess : axis->count - 2, upper = lower + 1;
  if (x < axis->at[lower]) lower = 0;
  if (x >= axis->at[upper]) upper = axis->count - 1;
  while (upper - lower > 1) {
    const ptrdiff_t middle = lower + (upper - lower) / 2;
    *(x < axis->at[middle] ? &upper : &lower) = middle;
  }
  return lower;
}

/* What is within `snap` of a point of the axis is at that point. */
static Position locate(const LookupAxis *axis, double x, double snap) {
  if (x <= axis->at[0]) return (Position){0, 0};
  if (x >= axis->at[axis->count - 1]) return (Position){axis->count - 1, 0};
  const ptrdiff_t i = find_interval(axis, x);
  const double below = x - axis->at[i], above = axis->at[i + 1] - x;
  if (below <= snap || above <= snap) return (Position){i + (above < below), 0};
  return (Position){i, below / (axis->at[i + 1] - axis->at[i])};
}

static double blend(const LookupAxis *axis, const Position *position, int32_t count, const double *values) {
  values += position->index * axis->stride;
  const double lower = count == 1 ? *values : blend(axis + 1, position + 1, count - 1, values);
  if (position->share == 0) return lower;
  values += axis->stride;
  const double upper = count == 1 ? *values : blend(axis + 1, position + 1, count - 1, values);
  return lower + position->share * (upper - lower);
}

static double value_at(const Lookup *lookup, const double *point, bool snapped, Position *positions) {
  for (int32_t d = 0; d < lookup->dimensions; d++)
    positions[d] = locate(&lookup->axes[d], point[d], snapped ? lookup->axes[d].slack : 0);
  return blend(lookup->axes, positions, lookup->dimensions, lookup->origin);
}

/* Round-off must not carry a point from the rim of a gap into it, hence the second try. */
double lookup_value(const Lookup *lookup, const double *point) {
  Position positions[MOST_AXES] = {{0}};
  for (int32_t d = 0; d < lookup->dimensions; d++)
    if (!covers(&lookup->axes[d], point[d])) return NAN;
  const double value = value_at(lookup, point, false, positions);
  return isnan(value) ? value_at(lookup, point, true, positions) : value;
}

int32_t lookup_fault(const Lookup *lookup, const double *point, ptrdiff_t *gap) {
  Position positions[MOST_AXES] = {{0}};
  for (int32_t d = 0; d < lookup->dimensions; d++)
    if (!covers(&lookup->axes[d], point[d])) return d;
  value_at(lookup, point, true, positions);
  for (int32_t corner = 0; corner < 1 << lookup->dimensions; corner++) {
    const double *value = lookup->origin;
    for (int32_t d = 0; d < lookup->dimensions; d++) {
      gap[d] = positions[d].index + (corner >> d & 1 && positions[d].share != 0);
      value += gap[d] * lookup->axes[d].stride;
    }
    if (isnan(*value)) break;
  }
  return -1;
}
