#include "runtime/data/table.h"

#include "common/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void data_table_free(DataTable *table) {
  for (int32_t d = 0; d < MOST_AXES; d++) free(table->lookup.axes[d].at);
  free(table->values), free(table->lines);
  *table = (DataTable){0};
}

DpsbpStatus data_check_room(double bytes, const char *fix) {
  const double capacity = memory_capacity();
  if (bytes <= capacity / 2) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "too large: it needs %.3g GB of memory, which is over half of the %.3g GB here; %s",
              bytes / 1e9, capacity / 1e9, fix);
}

DpsbpStatus data_table_allocate(DataTable *table, int32_t dimensions, const size_t *counts, bool with_lines) {
  double total = 1, along = 0;
  for (int32_t d = 0; d < dimensions; d++) {
    if (counts[d] < 2)
      return FAIL(DPSBP_BAD_INPUT, "coordinate %d has a single value; interpolation needs at least two",
                  d + 1);
    total *= (double)counts[d], along += (double)counts[d];
  }
  TRY(data_check_room((total + along) * sizeof(double) + (with_lines ? total * sizeof(int32_t) : 0),
                      "cut out the region that the case needs, or thin it"));
  table->lookup.dimensions = dimensions, table->count = 1;
  for (int32_t d = 0; d < dimensions; d++) {
    table->lookup.axes[d] = (LookupAxis){.at = calloc(counts[d], sizeof(double)),
                                         .count = (ptrdiff_t)counts[d],
                                         .stride = (ptrdiff_t)table->count};
    if (!table->lookup.axes[d].at) return OUT_OF_MEMORY();
    table->count *= counts[d];
  }
  table->lookup.origin = table->values = calloc(table->count, sizeof *table->values);
  if (with_lines) table->lines = calloc(table->count, sizeof *table->lines);
  return table->values && (table->lines || !with_lines) ? DPSBP_OK : OUT_OF_MEMORY();
}

static void turn(Lookup *lookup, LookupAxis *axis) {
  for (ptrdiff_t i = 0, k = axis->count - 1; i < k; i++, k--) {
    const double kept = axis->at[i];
    axis->at[i] = axis->at[k], axis->at[k] = kept;
  }
  lookup->origin += (axis->count - 1) * axis->stride;
  axis->stride = -axis->stride;
}

/* Coordinates are often stored to six or seven digits. That much is round-off, if the grid is much coarser.
 */
static DpsbpStatus measure(LookupAxis *axis, int32_t d) {
  const double first = axis->at[0], last = axis->at[axis->count - 1], size = fmax(fabs(first), fabs(last));
  for (ptrdiff_t i = 1; i < axis->count; i++)
    if (!(axis->at[i] > axis->at[i - 1]) || !isnormal(last - first))
      return FAIL(DPSBP_BAD_INPUT,
                  "coordinate %d neither rises nor falls throughout, at its point %td; sort it", d + 1,
                  i + 1);
  axis->density = (double)(axis->count - 1) / (last - first);
  axis->slack = fmax(64 * DBL_EPSILON * size, fmin(1e-6 * size, 0.01 / axis->density));
  return DPSBP_OK;
}

DpsbpStatus data_table_finish(DataTable *table, const DataChoice *choice) {
  for (int32_t d = 0; d < table->lookup.dimensions; d++) {
    LookupAxis *axis = &table->lookup.axes[d];
    if (axis->at[1] < axis->at[0]) turn(&table->lookup, axis);
    TRY(measure(axis, d));
  }
  bool has_gaps = false;
  for (double *value = table->values; value < table->values + table->count; value++) {
    if (isfinite(*value) && !(choice->has_missing && *value == choice->missing)) continue;
    *value = choice->has_fill ? choice->fill : NAN;
    has_gaps = !choice->has_fill;
  }
  if (!has_gaps) free(table->lines), table->lines = NULL;
  return DPSBP_OK;
}

bool data_label_matches(const char *label, const char *name) {
  const size_t length = strlen(name);
  if (strncasecmp(label, name, length) != 0) return false;
  const char next = label[length + strspn(label + length, " ")];
  return next == '\0' || next == '(' || next == '[';
}

int32_t data_axis_kind(const char *name) {
  static const char *const names[][5] = {{"x", "lon", "long", "longitude", "easting"},
                                         {"y", "lat", "latitude", "northing"},
                                         {"z"},
                                         {"t", "time"}};
  for (size_t kind = 0; kind < COUNT(names); kind++)
    for (size_t k = 0; k < COUNT(names[kind]) && names[kind][k]; k++)
      if (data_label_matches(name, names[kind][k])) return (int32_t)kind;
  return -1;
}

void data_table_order_axes(DataTable *table, const char *const *names) {
  const Lookup before = table->lookup;
  int32_t kinds[MOST_AXES];
  for (int32_t d = 0; d < before.dimensions; d++) {
    kinds[d] = data_axis_kind(names[d]);
    if (kinds[d] < 0) return;
  }
  for (int32_t d = 0; d < before.dimensions; d++) {
    int32_t place = 0;
    for (int32_t k = 0; k < before.dimensions; k++)
      place += kinds[k] < kinds[d] || (kinds[k] == kinds[d] && k < d);
    table->lookup.axes[place] = before.axes[d];
  }
}

void data_add_point(Text *text, const double *point, int32_t dimensions) {
  for (int32_t d = 0; d < dimensions; d++) text_printf(text, "%s%.10g", d ? ", " : "(", point[d]);
  text_add(text, ")");
}

static void add_gap(Text *text, const DataTable *table, const ptrdiff_t *gap) {
  double point[MOST_AXES];
  ptrdiff_t index = table->lookup.origin - table->values;
  for (int32_t d = 0; d < table->lookup.dimensions; d++)
    point[d] = table->lookup.axes[d].at[gap[d]], index += gap[d] * table->lookup.axes[d].stride;
  text_add(text, " needs the value at ");
  data_add_point(text, point, table->lookup.dimensions);
  if (table->lines && table->lines[index]) text_printf(text, ", on line %d", table->lines[index]);
  text_add(text, ", which is a gap; fill it in, or give one for all gaps, as in data(PATH, { fill = 0 })");
}

void data_table_explain(const DataTable *table, const double *point) {
  ptrdiff_t gap[MOST_AXES] = {0};
  const int32_t d = lookup_fault(&table->lookup, point, gap);
  Text text = {0};
  data_add_point(&text, point, table->lookup.dimensions);
  if (d < 0) {
    add_gap(&text, table, gap);
  } else {
    const LookupAxis *axis = &table->lookup.axes[d];
    text_printf(
        &text,
        " is outside the table, whose coordinate %d runs from %.10g to %.10g; extend the table, or hold "
        "its end values with math.min and math.max",
        d + 1, axis->at[0] - axis->margin, axis->at[axis->count - 1] + axis->margin);
  }
  error_set("%s", text_string(&text));
  text_free(&text);
}
