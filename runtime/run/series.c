#include "runtime/run/series.h"

#include "runtime/case/grid.h"
#include "runtime/solver/times.h"

#include <stdlib.h>
#include <string.h>

DpsbpStatus series_extend(Series *series, size_t count) {
  if (series->count + count >= series->capacity) {
    const size_t capacity = 2 * (series->count + count) + 1;
    double *values = NULL;
    TRY(grid_allocate_values(capacity, &values));
    if (series->values) memcpy(values, series->values, series->count * sizeof *values);
    free(series->values);
    series->values = values;
    series->capacity = capacity;
  }
  series->count += count;
  return DPSBP_OK;
}

double series_next_time(double last, double interval) {
  return (floor(last / interval * (1 + TIME_ROUND_OFF)) + 1) * interval * (1 - TIME_ROUND_OFF / 2);
}
