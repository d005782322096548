#include "runtime/output/subject.h"

#include "runtime/case/grid.h"

#include <stdlib.h>

const char *subject_maximum_of(const DpsbpCase *loaded, const char *name) {
  const CaseMaxima *maxima = &case_output(loaded)->maxima;
  const size_t k = quantities_find(&maxima->names, name);
  return k < maxima->names.count ? maxima->of.items[k] : NULL;
}

DpsbpStatus subject_values(Subject subject, const char *name, double **values) {
  const Quantities *names = &case_output(subject.loaded)->maxima.names;
  const size_t k = quantities_find(names, name);
  if (k == names->count) return grid_quantity(subject.solver, name, values);
  TRY(grid_allocate(subject.solver, 1, values));
  maxima_get(subject.maxima, k, *values);
  return DPSBP_OK;
}

DpsbpStatus subject_write(Subject subject, const char *name, const Draft *draft, int64_t offset) {
  double *values = NULL;
  TRY(subject_values(subject, name, &values));
  const DpsbpStatus status = stream_to_file(subject.solver, values, draft, offset);
  free(values);
  return status;
}
