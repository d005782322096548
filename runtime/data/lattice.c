#include "runtime/data/lattice.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A grid with more points than this for each row is taken for scattered points. */
enum { SPARSEST = 4 };

static DpsbpStatus refuse_cell(const DataSheet *sheet, size_t row, size_t column) {
  if (isnan(data_sheet_cell(sheet, row, column)))
    return FAIL(DPSBP_BAD_INPUT, "line %d: column %zu has a gap; fill it in, or remove the row",
                sheet->lines[row], column + 1);
  return FAIL(
      DPSBP_BAD_INPUT,
      "line %d: column %zu holds no finite number; write it like -0.25 or 2.5e-1, with no unit and no "
      "thousands separator, or put # in front of the line",
      sheet->lines[row], column + 1);
}

static int compare(const void *a, const void *b) {
  const double x = *(const double *)a, y = *(const double *)b;
  return (x > y) - (x < y);
}

/* Coordinates that were computed row by row may differ in their last bits, and are still one. */
DpsbpStatus lattice_add_axis(Lattice *lattice, const DataSheet *sheet, size_t column) {
  const int32_t d = lattice->dimensions++;
  double *axis = lattice->axes[d] = calloc(sheet->rows, sizeof *axis);
  if (!axis) return OUT_OF_MEMORY();
  size_t count = 0, kept = 1;
  for (size_t row = 0, echo = 0; row < sheet->rows; row++) {
    const double x = data_sheet_cell(sheet, row, column);
    if (!isfinite(x)) return refuse_cell(sheet, row, column);
    /* Rows in order repeat the last value, or run through the same ones again: those need no sorting. */
    if (count > 0 && x == axis[0]) echo = 0;
    if (echo < count && x == axis[echo])
      echo++;
    else if (count == 0 || x != axis[count - 1])
      axis[count++] = x;
  }
  qsort(axis, count, sizeof *axis, compare);
  const double noise = 4 * DBL_EPSILON * fmax(fabs(axis[0]), fabs(axis[count - 1]));
  for (size_t k = 1; k < count; k++)
    if (axis[k] - axis[kept - 1] > noise) axis[kept++] = axis[k];
  lattice->columns[d] = column, lattice->counts[d] = kept;
  lattice->points = (d ? lattice->points : 1) * (double)kept;
  return DPSBP_OK;
}

void lattice_free(Lattice *lattice) {
  for (int32_t d = 0; d < MOST_AXES; d++) free(lattice->axes[d]);
}

static size_t point_of_row(const Lattice *lattice, const DataSheet *sheet, size_t row) {
  size_t point = 0;
  for (int32_t d = lattice->dimensions - 1; d >= 0; d--) {
    const double x = data_sheet_cell(sheet, row, lattice->columns[d]);
    size_t first = 0;
    for (size_t span = lattice->counts[d]; span > 1; span -= span / 2)
      if (lattice->axes[d][first + span / 2] <= x) first += span / 2;
    point = point * lattice->counts[d] + first;
  }
  return point;
}

static DpsbpStatus refuse_hole(const Lattice *lattice, size_t index) {
  double point[MOST_AXES];
  for (int32_t d = 0; d < lattice->dimensions; index /= lattice->counts[d++])
    point[d] = lattice->axes[d][index % lattice->counts[d]];
  Text place = {0};
  data_add_point(&place, point, lattice->dimensions);
  error_set(
      "no row gives the grid's point %s; add it, write each coordinate alike in all its rows, or give a "
      "value for all gaps, as in data(PATH, { fill = 0 })",
      text_string(&place));
  text_free(&place);
  return DPSBP_BAD_INPUT;
}

static DpsbpStatus place_row(const Lattice *lattice, const DataSheet *sheet, size_t row, size_t column,
                             DataTable *table) {
  const size_t point = point_of_row(lattice, sheet, row);
  const double value = data_sheet_cell(sheet, row, column), before = table->values[point];
  if (table->lines[point] && value != before && !(isnan(value) && isnan(before)))
    return FAIL(DPSBP_BAD_INPUT,
                "line %d gives another value at the point of line %d; keep one, or for a jump move them a "
                "little apart",
                sheet->lines[row], table->lines[point]);
  table->values[point] = value, table->lines[point] = sheet->lines[row];
  return DPSBP_OK;
}

/* A grid's gaps may lie where the case never looks. A series is there to be run through. */
DpsbpStatus lattice_fill(const Lattice *lattice, const DataSheet *sheet, size_t column,
                         const DataChoice *choice, DataTable *table) {
  if (lattice->points > SPARSEST * (double)sheet->rows)
    return FAIL(
        DPSBP_BAD_INPUT,
        "the points are scattered: %zu rows cannot fill the grid of %.0f points that their coordinates "
        "span; interpolate them onto a grid first",
        sheet->rows, lattice->points);
  TRY(data_table_allocate(table, lattice->dimensions, lattice->counts, true));
  for (int32_t d = 0; d < lattice->dimensions; d++)
    memcpy(table->lookup.axes[d].at, lattice->axes[d], lattice->counts[d] * sizeof(double));
  for (size_t row = 0; row < sheet->rows; row++) {
    const double value = data_sheet_cell(sheet, row, column);
    if (isinf(value) || (isnan(value) && lattice->dimensions == 1 && !choice->has_fill))
      return refuse_cell(sheet, row, column);
    TRY(place_row(lattice, sheet, row, column, table));
  }
  for (size_t point = 0; point < table->count; point++) {
    if (table->lines[point]) continue;
    if (!choice->has_fill) return refuse_hole(lattice, point);
    table->values[point] = NAN;
  }
  return data_table_finish(table, choice);
}
