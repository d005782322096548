/* Which columns of a sheet are the coordinates, and which is the value. */
#include "runtime/data/lattice.h"
#include "runtime/data/readers.h"

#include <string.h>

static const char *label_of(const DataSheet *sheet, size_t column) {
  return sheet->labels ? sheet->labels[column] : "";
}

static DpsbpStatus refuse_name(const DataSheet *sheet, const char *name, size_t matches) {
  enum { MOST_SHOWN = 8 };
  Text labels = {0};
  for (size_t k = 0; sheet->labels && k < sheet->columns && k < MOST_SHOWN; k++) {
    text_add(&labels, k ? ", " : " among ");
    for (const char *at = sheet->labels[k]; *at && at < sheet->labels[k] + 16; at++)
      text_add_bytes(&labels, *at >= ' ' && *at <= '~' ? at : "?", 1);
  }
  error_set("%s column is named \"%s\"%s; give its name in the header, or its number from 1 to %zu",
            matches ? "more than one" : "no", name, text_string(&labels), sheet->columns);
  text_free(&labels);
  return DPSBP_BAD_INPUT;
}

static DpsbpStatus find_column(const DataSheet *sheet, const Pick *pick, size_t *column) {
  if (pick->number) {
    *column = (size_t)pick->number - 1;
    if (*column < sheet->columns) return DPSBP_OK;
    return FAIL(DPSBP_BAD_INPUT, "there is no column %d; choose from 1 to %zu", pick->number, sheet->columns);
  }
  size_t matches = 0;
  for (int loosely = 0; loosely < 2 && matches == 0; loosely++)
    for (size_t k = 0; k < sheet->columns; k++)
      if (loosely ? data_label_matches(label_of(sheet, k), pick->name)
                  : !strcmp(label_of(sheet, k), pick->name))
        *column = k, matches++;
  return matches == 1 ? DPSBP_OK : refuse_name(sheet, pick->name, matches);
}

/* Data frames write their row numbers first, under no label. */
static size_t first_column(const DataSheet *sheet) {
  return sheet->columns > 2 && sheet->labels && !*sheet->labels[0];
}

/* Sure are names such as "time" and "lon", and x and y together. A lone letter may be anything, and z is
 * often a value. */
static DpsbpStatus add_named_axes(Lattice *lattice, const DataSheet *sheet, size_t value) {
  bool sure = false;
  int32_t kinds = 0;
  for (size_t k = 0; k < sheet->columns && lattice->dimensions < MOST_AXES; k++) {
    const char *label = label_of(sheet, k);
    const int32_t kind = data_axis_kind(label);
    if (kind < 0 || kind == AXIS_Z || k == value) continue;
    TRY(lattice_add_axis(lattice, sheet, k));
    sure |= strcspn(label, " ([") > 1, kinds |= 1 << kind;
  }
  if (sure || (kinds >> AXIS_X & kinds >> AXIS_Y & 1)) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "the coordinates do not seem to come first; name or number the columns, as in "
                               "data(PATH, { coordinates = { 2 }, column = 1 })");
}

/* The leading columns, for as long as those so far repeat themselves as a grid's do; unless the header
 * names only others as coordinates. */
static DpsbpStatus guess_axes(Lattice *lattice, const DataSheet *sheet, size_t value, bool picked) {
  const size_t first = first_column(sheet);
  bool elsewhere = value <= first;
  for (size_t k = first + 1; k < sheet->columns && data_axis_kind(label_of(sheet, first)) < 0; k++) {
    const int32_t kind = data_axis_kind(label_of(sheet, k));
    elsewhere |= kind >= 0 && kind != AXIS_Z && !(picked && k == value);
  }
  if (elsewhere) return add_named_axes(lattice, sheet, picked ? value : sheet->columns);
  for (size_t k = first; k < value && lattice->dimensions < MOST_AXES; k++) {
    if (k > first && 1.5 * lattice->points > (double)sheet->rows) break;
    TRY(lattice_add_axis(lattice, sheet, k));
  }
  return DPSBP_OK;
}

static DpsbpStatus find_only_value(const Lattice *lattice, const DataSheet *sheet, size_t *value) {
  size_t left = 0;
  for (size_t k = first_column(sheet); k < sheet->columns; k++) {
    bool taken = false;
    for (int32_t d = 0; d < lattice->dimensions; d++) taken |= lattice->columns[d] == k;
    if (!taken) *value = k, left++;
  }
  if (left == 1) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "%zu columns could be the value; pick one by its name or number, as in data(PATH, %zu)%s", left,
              sheet->columns,
              left == 2 ? ". If they are scattered points, interpolate them onto a grid first" : "");
}

static DpsbpStatus arrange(Lattice *lattice, const DataSheet *sheet, const DataChoice *choice,
                           DataTable *table) {
  size_t value = sheet->columns - 1;
  if (pick_is_made(&choice->value)) TRY(find_column(sheet, &choice->value, &value));
  for (int32_t d = 0; d < choice->dimensions; d++) {
    size_t column = 0;
    TRY(find_column(sheet, &choice->coordinates[d], &column));
    TRY(lattice_add_axis(lattice, sheet, column));
  }
  if (choice->dimensions == 0) TRY(guess_axes(lattice, sheet, value, pick_is_made(&choice->value)));
  if (!pick_is_made(&choice->value)) TRY(find_only_value(lattice, sheet, &value));
  TRY(lattice_fill(lattice, sheet, value, choice, table));
  const char *names[MOST_AXES];
  for (int32_t d = 0; d < lattice->dimensions; d++) names[d] = label_of(sheet, lattice->columns[d]);
  if (choice->dimensions == 0) data_table_order_axes(table, names);
  return DPSBP_OK;
}

DpsbpStatus columns_read(char *text, const DataChoice *choice, DataTable *table) {
  DataSheet sheet = {0};
  Lattice lattice = {0};
  DpsbpStatus status = data_sheet_read(&sheet, text);
  if (status == DPSBP_OK) status = arrange(&lattice, &sheet, choice, table);
  lattice_free(&lattice);
  data_sheet_free(&sheet);
  return status;
}
