/* A list of numbers that grows. Start from {0}, and free its values. */
#ifndef RUNTIME_RUN_SERIES_H
#define RUNTIME_RUN_SERIES_H

#include "common/error.h"

typedef struct {
  double *values;
  size_t count, capacity;
} Series;

/* Makes room for `count` more values at the end, and counts them. Collective. */
DpsbpStatus series_extend(Series *series, size_t count);

/* When the next row is due: at the first multiple of the interval after the last row's time, to round-off. */
double series_next_time(double last, double interval);

#endif
