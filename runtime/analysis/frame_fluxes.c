#include "common/names.h"
#include "runtime/analysis/frames.h"
#include "runtime/analysis/pictures.h"
#include "runtime/output/csv.h"
#include "runtime/output/round_off.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

#include <math.h>
#include <stdlib.h>

static const char *const part_names[FLUX_PARTS] = {
    [FLUX_CENTRAL] = "central", [FLUX_RESIDUAL] = "residual", [FLUX_UPWIND] = "upwind"};

/* The parts of each field follow these columns. */
enum { ELEMENT, POSITION, LEADING_COLUMNS };

typedef struct {
  size_t rows, columns;
  double *fluxes, *table;
  char (*texts)[NAME_SIZE + 16];
  const char **names;
} FluxTable;

static DpsbpStatus flux_table_create(FluxTable *t, DpsbpSolver *solver) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  t->rows = (size_t)info->problem.elements[0] * ((size_t)info->problem.nodes + 1);
  t->columns = LEADING_COLUMNS + FLUX_PARTS * (size_t)info->fields;
  t->fluxes = calloc(t->rows * t->columns, sizeof *t->fluxes);
  t->table = calloc(t->rows * t->columns, sizeof *t->table);
  t->texts = calloc(t->columns, sizeof *t->texts);
  t->names = calloc(t->columns, sizeof *t->names);
  if (!t->fluxes || !t->table || !t->texts || !t->names) return OUT_OF_MEMORY();
  return solver_finite_volume_fluxes(solver, t->fluxes);
}

static void flux_table_free(FluxTable *t) { free(t->fluxes), free(t->table), free(t->texts), free(t->names); }

/* A node's cell is as wide as its weight, so the flux points lie at the running sums of the weights. */
static void flux_table_fill(const FluxTable *t, const DpsbpSolver *solver) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  const size_t nodes = (size_t)info->problem.nodes, fields = (size_t)info->fields;
  t->names[ELEMENT] = "element";
  t->names[POSITION] = "x";
  double x = 0;
  for (size_t row = 0; row < t->rows; row++) {
    const size_t element = row / (nodes + 1), point = row % (nodes + 1), node = element * nodes + point;
    x = point == 0 ? info->axis[0][node] : x + dpsbp_solver_node_weight(solver, node - 1);
    t->table[row * t->columns + ELEMENT] = (double)(element + 1);
    t->table[row * t->columns + POSITION] = x;
  }
  for (size_t field = 0, column = LEADING_COLUMNS; field < fields; field++)
    for (size_t part = 0; part < FLUX_PARTS; part++, column++) {
      snprintf(t->texts[column], sizeof *t->texts, "%s_%s", info->field_names[field], part_names[part]);
      t->names[column] = t->texts[column];
      for (size_t row = 0; row < t->rows; row++)
        t->table[row * t->columns + column] = t->fluxes[(part * fields + field) * t->rows + row];
    }
}

/* The central part is left out: on a resolved state it would flatten the other two. */
static DpsbpStatus draw(const Frame *frame, const FluxTable *t, size_t field) {
  const char *name = dpsbp_solver_info(frame->solver)->field_names[field];
  const double *x = t->table + POSITION, *parts = t->table + LEADING_COLUMNS + FLUX_PARTS * field;
  const Curve curves[] = {
      {part_names[FLUX_RESIDUAL], x, parts + FLUX_RESIDUAL, t->rows, t->columns, PLOT_LINES, 2},
      {part_names[FLUX_UPWIND], x, parts + FLUX_UPWIND, t->rows, t->columns, PLOT_LINES, 1}};
  double central = 0;
  for (size_t row = 0; row < t->rows; row++)
    central = fmax(central, fabs(parts[row * t->columns + FLUX_CENTRAL]));
  char title[2 * NAME_SIZE];
  snprintf(title, sizeof title, "fluxes of %s at t = %g", name, dpsbp_solver_clock(frame->solver).time);
  const LinePlot plot = {.title = title,
                         .x_label = "x",
                         .curves = curves,
                         .curve_count = COUNT(curves),
                         .commands = LARGE_LETTERS "set autoscale xfix\n",
                         .round_off = round_off_in_number(central, dpsbp_solver_clock(frame->solver).steps)};
  char what[2 * NAME_SIZE];
  snprintf(what, sizeof what, "fluxes-%s", name);
  return draw_frame_lines(frame, what, plot);
}

static DpsbpStatus check_key(Value key, DpsbpSolver *solver, bool *wanted) {
  TRY(value_boolean(key, wanted));
  if (!*wanted) return DPSBP_OK;
  if (ranks_count() > 1) return VALUE_FAIL(key, "fluxes are not written under MPI; start a single process");
  if (dpsbp_solver_info(solver)->problem.dimensions > 1)
    return VALUE_FAIL(key, "finite-volume fluxes are written in 1D only; remove the key");
  return DPSBP_OK;
}

static DpsbpStatus read_request(const DpsbpCase *loaded, DpsbpSolver *solver, bool *wanted) {
  const Value output = value_field(case_table(loaded), "output");
  const DpsbpStatus status = check_key(value_field(output, "fluxes"), solver, wanted);
  value_release(output);
  return status;
}

DpsbpStatus fluxes_check(DpsbpCase *loaded, DpsbpSolver *solver) {
  bool wanted = false;
  TRY(read_request(loaded, solver, &wanted));
  if (!wanted) return DPSBP_OK;
  FluxTable t = {0};
  const DpsbpStatus status = flux_table_create(&t, solver);
  flux_table_free(&t);
  if (status != DPSBP_OK) error_prefix("%s: output.fluxes: ", script_name(case_table(loaded).script));
  return status;
}

static DpsbpStatus write_table(const Frame *frame, FluxTable *t) {
  TRY(flux_table_create(t, frame->solver));
  flux_table_fill(t, frame->solver);
  const bool pictures = case_output(frame->loaded)->pictures.count > 0;
  for (int32_t field = 0; pictures && field < dpsbp_solver_info(frame->solver)->fields; field++)
    TRY(draw(frame, t, (size_t)field));
  return csv_write_table(folder_file(frame->folder, "%s-fluxes.csv", frame->stem).text, t->names, t->columns,
                         t->table, t->rows);
}

DpsbpStatus fluxes_write(const Frame *frame) {
  bool wanted = false;
  TRY(read_request(frame->loaded, frame->solver, &wanted));
  if (!wanted) return DPSBP_OK;
  FluxTable t = {0};
  const DpsbpStatus status = write_table(frame, &t);
  flux_table_free(&t);
  return status;
}
