#include "runtime/run/record.h"

#include "common/plot.h"
#include "runtime/output/csv.h"
#include "runtime/output/picture.h"
#include "runtime/output/round_off.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEW_ELEMENTS = 32 };

void record_free(Record *record) {
  free(record->history.values);
  free(record->snapshots.values);
  probe_log_free(&record->probes);
  maxima_destroy(record->maxima);
}

size_t record_columns(const Record *record) {
  return 1 + record->totals->count + record->inflows + record->limited;
}

size_t record_rows(const Record *record) { return record->history.count / record_columns(record); }

const double *record_row(const Record *record, size_t row) {
  return &record->history.values[row * record_columns(record)];
}

double record_inflow(const Record *record, size_t row, size_t k) {
  return k < record->inflows ? record_row(record, row)[1 + record->totals->count + k] : 0;
}

DpsbpStatus record_sample(Record *record, DpsbpSolver *solver) {
  const size_t rows = record_rows(record), columns = record_columns(record);
  double row[2 + MOST_NAMES + MOST_FIELDS] = {dpsbp_solver_clock(solver).time};
  if (rows > 0 && record_row(record, rows - 1)[0] == row[0]) return DPSBP_OK;
  /* Totals take memory for several formulas on a whole element. */
  if (solver_mesh(solver)->owned < FEW_ELEMENTS * dpsbp_solver_info(solver)->problem.threads)
    solver_release(solver);
  TRY(solver_totals(solver, record->totals->items, record->totals->count, &row[1]));
  if (record->inflows) solver_inflows(solver, &row[1 + record->totals->count]);
  if (solver_is_limited(solver))
    TRY(solver_totals(solver, (const char *const[]){LIMITED_FIELD}, 1, &row[columns - 1]));
  TRY(series_extend(&record->history, columns));
  memcpy(&record->history.values[rows * columns], row, columns * sizeof *row);
  return DPSBP_OK;
}

DpsbpStatus record_add_limited(Record *record) {
  const size_t rows = record_rows(record), columns = record_columns(record);
  if (record->limited) return DPSBP_OK;
  TRY(series_extend(&record->history, rows));
  for (size_t i = rows; i-- > 0;) {
    double *row = record->history.values + i * (columns + 1);
    memmove(row, record->history.values + i * columns, columns * sizeof *row);
    row[columns] = 0;
  }
  record->limited = true;
  return DPSBP_OK;
}

DpsbpStatus record_write_history(const Record *record, const Folder *folder) {
  const char *names[2 + MOST_NAMES + MOST_FIELDS] = {"time"};
  char inflows[MOST_FIELDS][NAME_SIZE + 8];
  for (size_t k = 0; k < record->totals->count; k++) names[1 + k] = record->totals->items[k];
  for (size_t k = 0; k < record->inflows; k++) {
    snprintf(inflows[k], sizeof inflows[k], "inflow_%s", record->totals->items[k]);
    names[1 + record->totals->count + k] = inflows[k];
  }
  names[1 + record->totals->count + record->inflows] = "limited_area";
  return csv_write_table(folder_file(folder, "history.csv").text, names, record_columns(record),
                         record->history.values, record_rows(record));
}

static double change_at(const Record *record, size_t row, size_t k) {
  return record_row(record, row)[1 + k] - record_row(record, 0)[1 + k] - record_inflow(record, row, k);
}

static void tabulate_changes(const Record *record, Text *data) {
  enum { MOST_ROWS = 2000 };
  const size_t rows = record_rows(record), stride = (rows + MOST_ROWS - 1) / MOST_ROWS;
  for (size_t i = 0; i < rows; i++) {
    if (i % stride != 0 && i + 1 != rows) continue;
    text_printf(data, "%.17g", record_row(record, i)[0]);
    for (size_t k = 0; k < record->totals->count; k++) text_printf(data, " %.17g", change_at(record, i, k));
    text_add(data, "\n");
  }
}

/* The total of a quantity's round-off, which mostly cancels from node to node. */
static double round_off_in_total(DpsbpSolver *solver, const char *name) {
  const Mesh *mesh = solver_mesh(solver);
  double total = round_off_in_quantity(solver, name);
  for (int32_t d = 0; d < mesh->dimensions; d++)
    total *= (mesh->domain[d][1] - mesh->domain[d][0]) / sqrt((double)mesh_axis_nodes(mesh, d));
  return total;
}

/* A solver that has gone beyond the last row, as in a breakdown, says nothing about the rows. */
static Extent extent_of_changes(const Record *record, DpsbpSolver *solver, size_t k) {
  const DpsbpClock clock = dpsbp_solver_clock(solver);
  const size_t rows = record_rows(record);
  Extent extent = extent_empty();
  for (size_t i = 0; i < rows; i++) extent_add(&extent, change_at(record, i, k));
  extent.round_off = round_off_in_number(record->sizes[k], clock.steps);
  double largest = 0;
  for (size_t j = 0; j < record->totals->count; j++)
    largest = fmax(largest, fabs(record_row(record, 0)[1 + j]));
  const double span = extent.greatest - extent.least;
  if (span > extent.round_off && span <= ROUND_OFF_DOUBT * largest &&
      record_row(record, rows - 1)[0] == clock.time)
    extent.round_off = fmax(extent.round_off, round_off_in_total(solver, record->totals->items[k]));
  return extent;
}

/* One panel a total, since a slow drift in one would not show beside the decay of another. */
static DpsbpStatus draw_changes(const Record *record, const Extent *extents, const char *path) {
  enum { PANEL_WIDTH = 550, PANEL_HEIGHT = 300, TIME_TICKS = 5 };
  const int32_t panel_rows = (int32_t)(record->totals->count + 1) / 2;
  Text commands = {0}, data = {0}, title = {0};
  tabulate_changes(record, &data);
  text_printf(&commands,
              "set multiplot layout %d, 2\nset xlabel 'time'\nset lmargin 12\nset rmargin 5\nquantity = ''\n",
              panel_rows);
  const double times[] = {record_row(record, 0)[0], record_row(record, record_rows(record) - 1)[0]};
  if (times[0] < times[1]) scale_add_axis(&commands, "x", "'time'", times, TIME_TICKS);
  for (size_t k = 0; k < record->totals->count; k++) {
    text_clear(&title);
    text_printf(&title, "total %s: change from %.6g%s", record->totals->items[k],
                record_row(record, 0)[1 + k], k < record->inflows ? ", less the inflow" : "");
    scale_add_commands(&commands, &(Scale){SCALE_LINEAR, .own = extents[k], .shown = extents[k]});
    text_add(&commands, "set title ");
    text_add_gnuplot(&commands, text_string(&title));
    text_printf(&commands, "\nplot data using 1:%zu with lines linetype 1 notitle\n", k + 2);
  }
  text_add(&commands, "unset multiplot\n");
  const DpsbpStatus status =
      plot_picture(path, &(Picture){&commands, &data, 2 * PANEL_WIDTH, panel_rows * PANEL_HEIGHT});
  text_free(&commands), text_free(&data), text_free(&title);
  return status;
}

DpsbpStatus record_draw_history(const Record *record, DpsbpSolver *solver, const Folder *folder) {
  Extent extents[MOST_NAMES];
  for (size_t k = 0; k < record->totals->count; k++) extents[k] = extent_of_changes(record, solver, k);
  const Path path = folder_file(folder, "history.png");
  return picture_excuse(ranks_agree(ranks_self() == 0 ? draw_changes(record, extents, path.text) : DPSBP_OK));
}
