#include "runtime/run/converge.h"

#include "common/names.h"
#include "common/plot.h"
#include "runtime/case/grid.h"
#include "runtime/output/console.h"
#include "runtime/output/csv.h"
#include "runtime/output/picture.h"
#include "runtime/output/summary.h"
#include "runtime/output/table.h"
#include "runtime/parallel/ranks.h"
#include "runtime/run/batch.h"
#include "runtime/run/report.h"
#include "runtime/solver/inspect.h"

#include <math.h>
#include <stdlib.h>

/* A row of convergence.csv has these, then an error for each field, then an order for each field. */
enum { ELEMENTS, NODES, SPACING, STEPS, ERRORS, MOST_COLUMNS = ERRORS + 2 * MOST_NAMES };

typedef struct {
  DpsbpCase *loaded;
  const char *const *field_names;
  size_t fields, columns, levels;
  int32_t expected_order;
  bool refines_nodes;
  DpsbpProblem problem; /* of the present level, but for its elements */
  int32_t factor;       /* of those; no mesh is made whose counts could not double */
  double tolerance;     /* of its step, if that is automatic */
  Folder folder;
  json_t *summary;
  Table printed;
  double table[MOST_LEVELS * MOST_COLUMNS];
} Study;

/* Halves the spacing. A given step shrinks so that the fourth-order error in time falls an order faster than
 * the expected error in space, and cannot pass for it. */
static void refine(Study *study, double dt) {
  DpsbpProblem *problem = &study->problem;
  if (study->refines_nodes)
    problem->nodes = 2 * problem->nodes - 1;
  else
    study->factor *= 2;
  study->tolerance = fmax(LEAST_TOLERANCE, study->tolerance / exp2(study->expected_order + 1));
  if (dt > 0) problem->dt = dt / exp2(fmax(1, (study->expected_order + 1) / 4.0));
  problem->cfl = 0;
}

/* Gives the shortest step, or 0 if it was automatic. */
static DpsbpStatus solve(const Study *study, DpsbpSolver *solver, double *dt) {
  char label[32];
  snprintf(label, sizeof label, "level %zu", study->levels + 1);
  const double stop = dpsbp_case_stop(study->loaded);
  Progress progress = progress_begin(label, 0);
  Batches batches = {0};
  DpsbpStatus status = DPSBP_OK;
  *dt = stop;
  while (status == DPSBP_OK && dpsbp_solver_clock(solver).time < stop) {
    status = batch_advance(&batches, solver, stop, stop, INT64_MAX);
    *dt = fmin(*dt, dpsbp_solver_clock(solver).dt);
    progress_update(&progress, dpsbp_solver_clock(solver).time / stop);
  }
  progress_end(&progress);
  if (clock_is_controlled(dpsbp_solver_clock(solver)) || stop == 0) *dt = 0;
  return status;
}

/* The tolerance at which all the steps together err by a tenth of the least of the fields' relative errors.
 */
static DpsbpStatus find_tolerance(const Study *study, DpsbpSolver *solver, double *tolerance) {
  double errors[MOST_NAMES], least = 1;
  TRY(report_errors(study->loaded, solver, errors));
  for (size_t k = 0; k < study->fields; k++) {
    double *values = NULL;
    TRY(grid_quantity(solver, study->field_names[k], &values));
    for (size_t i = 0; i < dpsbp_solver_info(solver)->nodes; i++) values[i] *= values[i];
    const double relative = errors[k] / sqrt(dpsbp_solver_integral(solver, values));
    if (relative > 10 * LEAST_TOLERANCE) least = fmin(least, relative); /* less is round-off */
    free(values);
  }
  *tolerance = fmax(LEAST_TOLERANCE, least / 10 / (double)dpsbp_solver_clock(solver).steps);
  return DPSBP_OK;
}

static DpsbpStatus restart(Study *study, DpsbpSolver **solver) {
  dpsbp_solver_destroy(*solver);
  *solver = NULL;
  TRY(case_start_refined(study->loaded, &study->problem, study->factor, solver));
  solver_set_tolerance(*solver, study->tolerance);
  return DPSBP_OK;
}

/* An automatic step's level is run again until the error in time cannot pass for that in space. */
static DpsbpStatus solve_accurately(Study *study, DpsbpSolver **solver, double *dt) {
  for (;;) {
    double needed = 1;
    TRY(solve(study, *solver, dt));
    if (clock_is_controlled(dpsbp_solver_clock(*solver))) TRY(find_tolerance(study, *solver, &needed));
    if (study->tolerance <= 3 * needed) return DPSBP_OK;
    study->tolerance = needed;
    TRY(restart(study, solver));
  }
}

/* A field's error and order share a cell, so that they stay together on a narrow terminal. */
static void print_heading(Study *study) {
  console_print("%s: %s with %s\n\n", case_name(study->loaded), study->problem.equation,
                study->problem.operator_name);
  study->printed = (Table){.keys = 2};
  table_add(&study->printed, "elements\tnodes\t%7s", "steps");
  for (size_t k = 0; k < study->fields; k++)
    table_add(&study->printed, "\t%10s order", study->field_names[k]);
  table_add(&study->printed, "\n");
  table_show(&study->printed);
}

static void print_level(Study *study, const double *row) {
  Table *table = &study->printed;
  table_add(table, "%.0f\t%.0f\t%.0f", row[ELEMENTS], row[NODES], row[STEPS]);
  for (size_t k = 0; k < study->fields; k++) {
    const double order = row[ERRORS + study->fields + k];
    table_add(table, "\t%.4e ", row[ERRORS + k]);
    isfinite(order) ? table_add(table, "%5.*f", fabs(order) < 9.995 ? 2 : 1, order)
                    : table_add(table, "%5s", "-");
  }
  table_add(table, "\n");
  table_show(table);
}

/* How far a measured order may lie below its limit for not being asymptotic yet. */
static const double ORDER_SLACK = 0.25;

/* Names the fields whose last order lies in [least, most), and says what that means. */
static void explain_orders(const Study *study, double least, double most, const char *meaning) {
  const double *orders = &study->table[(study->levels - 1) * study->columns + ERRORS + study->fields];
  Text words = {0};
  for (size_t k = 0; k < study->fields; k++)
    if (orders[k] >= least && orders[k] < most)
      text_printf(&words, "%s%s (%.2f)", words.length ? ", " : "The order of ", study->field_names[k],
                  orders[k]);
  if (words.length) {
    text_printf(&words, " %s", meaning);
    console_paragraph("", text_string(&words));
  }
  text_free(&words);
}

/* The truncation error is of the boundary's order. A solution gains one on that where waves carry the error
 * through the elements, so that it cancels; a wave that stands still leaves it to pile up. */
static void print_expectation(const Study *study) {
  const int32_t order = study->expected_order;
  console_print("\nExpected order: %d, one more than at the boundary.\n", order);
  console_print("Where a wave stands still: from %d to %d.\n", order - 1, order);
  explain_orders(
      study, order - 1 - ORDER_SLACK, order - ORDER_SLACK,
      "fits a wave that stands still, as in a steady shear or at a sonic point: the truncation error, "
      "such as that of the upwinding in the volume, then piles up in place. If no wave does, the "
      "meshes may be too coarse; try more --levels.");
  explain_orders(study, -INFINITY, order - 1 - ORDER_SLACK,
                 "is below both. Unless the error is down to round-off, check that `exact` is a smooth "
                 "solution, with its `source`, and that the meshes resolve it.");
}

static DpsbpStatus add_level(Study *study, DpsbpSolver *solver) {
  const DpsbpProblem *problem = &dpsbp_solver_info(solver)->problem;
  const int64_t steps = dpsbp_solver_clock(solver).steps;
  double *row = &study->table[study->levels * study->columns];
  double *errors = &row[ERRORS], *orders = &errors[study->fields];
  row[ELEMENTS] = problem->elements[0], row[NODES] = problem->nodes, row[STEPS] = (double)steps;
  row[SPACING] = (problem->domain[0][1] - problem->domain[0][0]) / (row[ELEMENTS] * (row[NODES] - 1));
  TRY(report_errors(study->loaded, solver, errors));
  for (size_t k = 0; k < study->fields; k++)
    orders[k] = study->levels ? log2((errors - study->columns)[k] / errors[k]) : NAN;
  study->levels++;
  json_array_append_new(json_object_get(study->summary, "levels"),
                        json_pack("{s:i, s:i, s:f, s:I, s:o, s:o}", "elements", problem->elements[0], "nodes",
                                  problem->nodes, "spacing", row[SPACING], "steps", (json_int_t)steps,
                                  "l2_error", summary_by_field(solver, errors), "order",
                                  summary_by_field(solver, orders)));
  json_object_set_new(study->summary, "order", summary_by_field(solver, orders));
  print_level(study, row);
  return DPSBP_OK;
}

static DpsbpStatus write_table(const Study *study) {
  const char *names[MOST_COLUMNS] = {"elements", "nodes", "spacing", "steps"};
  Text labels[2 * MOST_NAMES] = {{0}};
  for (size_t k = 0; k < 2 * study->fields; k++) {
    const bool is_error = k < study->fields;
    text_printf(&labels[k], "%s_%s", is_error ? "l2_error" : "order",
                study->field_names[is_error ? k : k - study->fields]);
    names[ERRORS + k] = text_string(&labels[k]);
  }
  const DpsbpStatus status = csv_write_table(folder_file(&study->folder, "convergence.csv").text, names,
                                             study->columns, study->table, study->levels);
  for (size_t k = 0; k < 2 * study->fields; k++) text_free(&labels[k]);
  return status;
}

static void add_spacing_ticks(const Study *study, Text *commands) {
  const double finest = study->table[(study->levels - 1) * study->columns + SPACING];
  text_printf(commands, "set xrange [%.17g:%.17g]\nunset mxtics\nset xtics (", finest / 1.1,
              study->table[SPACING] * 1.1);
  for (size_t level = 0; level < study->levels; level++) {
    const double spacing = study->table[level * study->columns + SPACING];
    text_printf(commands, "'%.2g' %.17g%s", spacing, spacing, level + 1 < study->levels ? ", " : ")");
  }
}

static DpsbpStatus draw(const Study *study) {
  const double *first = study->table, *last = &study->table[(study->levels - 1) * study->columns];
  Curve curves[MOST_NAMES + 1];
  char labels[MOST_NAMES][2 * NAME_SIZE];
  double highest = 0;
  for (size_t k = 0; k < study->fields; k++) {
    const double order = last[ERRORS + study->fields + k];
    snprintf(labels[k], sizeof labels[k], isfinite(order) ? "%s: order %.2f" : "%s", study->field_names[k],
             order);
    curves[k] = (Curve){
        labels[k], &first[SPACING], &first[ERRORS + k], study->levels, study->columns, PLOT_LINES_AND_POINTS,
        0};
    highest = fmax(highest, first[ERRORS + k]);
  }
  char label[32];
  snprintf(label, sizeof label, "expected order %d", study->expected_order);
  const double x[] = {first[SPACING], last[SPACING]};
  const double y[] = {2 * highest, 2 * highest * pow(x[1] / x[0], study->expected_order)};
  curves[study->fields] = (Curve){label, x, y, 2, 1, PLOT_DASHES, 0};
  Text title = {0}, commands = {0};
  add_spacing_ticks(study, &commands);
  text_printf(&title, "%s: %s with %s", case_name(study->loaded), study->problem.equation,
              study->problem.operator_name);
  const LinePlot plot = {.title = text_string(&title),
                         .x_label = "mean node spacing",
                         .y_label = "L2 error",
                         .log_x = true,
                         .log_y = true,
                         .curves = curves,
                         .curve_count = study->fields + 1,
                         .commands = text_string(&commands)};
  const DpsbpStatus status = plot_lines(folder_file(&study->folder, "convergence.png").text, &plot);
  text_free(&title), text_free(&commands);
  return status;
}

/* Each level is written as it ends, so that an impatient user keeps the coarser ones. */
static DpsbpStatus run_levels(Study *study, DpsbpSolver **solver, size_t levels) {
  print_heading(study);
  for (;;) {
    double dt = 0;
    TRY(solve_accurately(study, solver, &dt));
    TRY(add_level(study, *solver));
    TRY(write_table(study));
    TRY(summary_write(&study->folder, json_incref(study->summary)));
    if (study->levels == levels) return DPSBP_OK;
    refine(study, dt);
    TRY(restart(study, solver));
    TRY(batch_check(study->loaded, *solver, NULL));
  }
}

static DpsbpStatus conclude(const Study *study) {
  if (case_output(study->loaded)->pictures.count)
    TRY(picture_excuse(ranks_agree(ranks_self() == 0 ? draw(study) : DPSBP_OK)));
  print_expectation(study);
  console_print("Results: %s\n", study->folder.path.text);
  return DPSBP_OK;
}

static DpsbpStatus conduct(Study *study, DpsbpSolver **solver, const ConvergeOptions *options) {
  const DpsbpInfo *info = dpsbp_solver_info(*solver);
  const OperatorTable *table = solver_operator(*solver);
  if (table->nodes && options->refinement == REFINE_NODES)
    return FAIL(DPSBP_BAD_INPUT, "--refine: the degree of %s fixes its nodes; refine elements", table->name);
  TRY(batch_check(study->loaded, *solver, NULL));
  study->tolerance = solver_tolerance(*solver);
  study->field_names = case_output(study->loaded)->fields.items;
  study->fields = (size_t)info->fields;
  study->columns = ERRORS + 2 * study->fields;
  study->expected_order = table->boundary_order + 1;
  study->refines_nodes = !table->nodes && options->refinement != REFINE_ELEMENTS;

  TRY(folder_open(&study->folder, options->out, options->mode));
  study->summary = summary_create("converge", study->loaded, *solver);
  json_object_set_new(study->summary, "time", json_real(dpsbp_case_stop(study->loaded)));
  json_object_set_new(study->summary, "expected_order", json_integer(study->expected_order));
  json_object_set_new(study->summary, "least_expected_order", json_integer(study->expected_order - 1));
  json_object_set_new(study->summary, "levels", json_array());
  DpsbpStatus status = run_levels(study, solver, (size_t)options->levels);
  table_end(&study->printed);
  if (status == DPSBP_OK) status = conclude(study);
  json_decref(study->summary);
  folder_close(&study->folder);
  return status;
}

DpsbpStatus converge_case(DpsbpCase *loaded, const ConvergeOptions *options) {
  Study study = {.loaded = loaded, .problem = dpsbp_case_problem(loaded), .factor = 1};
  TRY(case_require_exact(loaded));
  study.problem.threads = options->threads;
  DpsbpSolver *solver = NULL;
  TRY(dpsbp_case_start(loaded, &study.problem, &solver));
  const DpsbpStatus status = conduct(&study, &solver, options);
  dpsbp_solver_destroy(solver);
  return status;
}
