#include "runtime/output/quantity_picture.h"

#include "runtime/case/grid.h"
#include "runtime/output/quantity.h"
#include "runtime/output/round_off.h"
#include "runtime/parallel/ranks.h"

#include <math.h>
#include <stdlib.h>

static Extent extent_of(const DpsbpSolver *solver, const double *values) {
  Extent extent = extent_empty();
  for (size_t i = 0; i < dpsbp_solver_info(solver)->nodes; i++) extent_add(&extent, values[i]);
  return (Extent){.least = -ranks_max(-extent.least), .greatest = ranks_max(extent.greatest)};
}

static double size_of(Extent extent) { return fmax(-extent.least, extent.greatest); }

/* 0 if there is no memory to find it. */
static double largest_in_state(DpsbpSolver *solver) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  double largest = 0, *values = NULL;
  for (int32_t k = 0; k < info->fields && grid_quantity(solver, info->field_names[k], &values) == DPSBP_OK;
       k++) {
    largest = fmax(largest, size_of(extent_of(solver, values)));
    free(values);
  }
  return largest;
}

/* The full estimate takes the memory of several states, so it is made only where round-off is in question. */
static double round_off_of(DpsbpSolver *solver, const char *name, const double *values) {
  const Extent extent = extent_of(solver, values);
  const double span = extent.greatest - extent.least, size = size_of(extent);
  const double own = round_off_in_number(size, dpsbp_solver_clock(solver).steps);
  if (span <= own || span > ROUND_OFF_DOUBT * fmax(size, largest_in_state(solver))) return own;
  return fmax(own, round_off_in_quantity(solver, name));
}

DpsbpStatus quantity_picture(DpsbpCase *loaded, DpsbpSolver *solver, size_t k, bool with_exact,
                             GridPicture picture) {
  const CaseOutput *output = case_output(loaded);
  const char *name = output->pictures.items[k];
  if (subject_maximum_of(loaded, name)) return DPSBP_OK;
  double *values = NULL, *exact = NULL;
  TRY(grid_quantity(solver, name, &values));
  if (with_exact && case_has_exact(loaded) && dpsbp_solver_info(solver)->problem.dimensions == 1)
    exact = quantity_exact(loaded, solver, name);
  picture.values = values, picture.exact = exact;
  picture.choice = output->scales[k], picture.slice = output->slice;
  picture.round_off = round_off_of(solver, name, values);
  const DpsbpStatus status = picture_grid_function(solver, &picture);
  free(values), free(exact);
  return picture_excuse(status);
}

DpsbpStatus maximum_picture(Subject subject, size_t k, GridPicture picture) {
  const CaseOutput *output = case_output(subject.loaded);
  const char *name = output->pictures.items[k];
  double *values = NULL;
  TRY(subject_values(subject, name, &values));
  picture.values = values, picture.choice = output->scales[k], picture.slice = output->slice;
  picture.round_off = round_off_of(subject.solver, subject_maximum_of(subject.loaded, name), values);
  const DpsbpStatus status = picture_grid_function(subject.solver, &picture);
  free(values);
  return picture_excuse(status);
}
