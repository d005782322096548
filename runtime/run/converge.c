#include "runtime/run/converge.h"

#include "common/plot.h"
#include "runtime/output/console.h"
#include "runtime/output/csv.h"
#include "runtime/output/picture.h"
#include "runtime/output/summary.h"
#include "runtime/parallel/ranks.h"
#include "runtime/run/batch.h"
#include "runtime/solver/inspect.h"

#include <math.h>

/* A row of convergence.csv has these, then an error for each field, then an order for each field. */
enum { ELEMENTS, NODES, SPACING, STEPS, ERRORS, MOST_COLUMNS = ERRORS + 2 * MOST_NAMES };

typedef struct {
  DpsbpCase *loaded;
  const char *const *field_names;
  size_t fields, columns, levels;
  int32_t expected_order;
  bool refines_nodes;
  DpsbpProblem problem; /* of the present level */
  Folder folder;
  json_t *summary;
  double table[MOST_LEVELS * MOST_COLUMNS];
} Study;

/* Halves the spacing. The step shrinks so that the fourth-order error in time falls an order faster than the
 * expected error in space, and cannot pass for it. */
static DpsbpStatus refine(Study *study, double dt) {
  DpsbpProblem *problem = &study->problem;
  if (problem->nodes > INT32_MAX / 2 || problem->elements[0] > INT32_MAX / 2 ||
      problem->elements[1] > INT32_MAX / 2)
    return FAIL(DPSBP_BAD_INPUT, "the mesh cannot be refined further; lower --levels");
  if (study->refines_nodes) problem->nodes = 2 * problem->nodes - 1;
  for (int32_t d = 0; !study->refines_nodes && d < problem->dimensions; d++) problem->elements[d] *= 2;
  problem->dt = dt / exp2(fmax(1, (study->expected_order + 1) / 4.0));
  problem->cfl = 0;
  return DPSBP_OK;
}

/* Gives the shortest step that the solver chose. */
static DpsbpStatus solve(const Study *study, DpsbpSolver *solver, double *dt) {
  char label[32];
  snprintf(label, sizeof label, "level %zu", study->levels + 1);
  const double stop = dpsbp_case_stop(study->loaded);
  Progress progress = progress_begin(label, 0);
  Batches batches = {0};
  DpsbpStatus status = DPSBP_OK;
  *dt = stop;
  while (status == DPSBP_OK && dpsbp_solver_clock(solver).time < stop) {
    status = batch_advance(&batches, solver, stop, INT64_MAX);
    if (status == DPSBP_OK) status = batch_check(study->loaded, solver);
    *dt = fmin(*dt, dpsbp_solver_clock(solver).dt);
    progress_update(&progress, dpsbp_solver_clock(solver).time / stop);
  }
  progress_end(&progress);
  return status;
}

static void print_heading(const Study *study) {
  console_print("%s: %s with %s\n\n%8s %6s %9s", case_name(study->loaded), study->problem.equation,
                study->problem.operator_name, "elements", "nodes", "steps");
  for (size_t k = 0; k < study->fields; k++) console_print(" %12s %6s", study->field_names[k], "order");
  console_print("\n");
}

static void print_level(const Study *study, const double *row) {
  console_print("%8.0f %6.0f %9.0f", row[ELEMENTS], row[NODES], row[STEPS]);
  for (size_t k = 0; k < study->fields; k++) {
    const double order = row[ERRORS + study->fields + k];
    console_print(" %12.4e", row[ERRORS + k]);
    isfinite(order) ? console_print(" %6.2f", order) : console_print(" %6s", "-");
  }
  console_print("\n");
  fflush(stdout);
}

static DpsbpStatus add_level(Study *study, DpsbpSolver *solver) {
  const DpsbpProblem *problem = &dpsbp_solver_info(solver)->problem;
  const int64_t steps = dpsbp_solver_clock(solver).steps;
  double *row = &study->table[study->levels * study->columns];
  double *errors = &row[ERRORS], *orders = &errors[study->fields];
  row[ELEMENTS] = problem->elements[0], row[NODES] = problem->nodes, row[STEPS] = (double)steps;
  row[SPACING] = (problem->domain[0][1] - problem->domain[0][0]) / (row[ELEMENTS] * (row[NODES] - 1));
  TRY(dpsbp_case_l2_error(study->loaded, solver, errors));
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

static DpsbpStatus draw(const Study *study) {
  const double *first = study->table, *last = &study->table[(study->levels - 1) * study->columns];
  Curve curves[MOST_NAMES + 1];
  double highest = 0;
  for (size_t k = 0; k < study->fields; k++) {
    curves[k] = (Curve){study->field_names[k],
                        &first[SPACING],
                        &first[ERRORS + k],
                        study->levels,
                        study->columns,
                        PLOT_LINES_AND_POINTS,
                        0};
    highest = fmax(highest, first[ERRORS + k]);
  }
  char label[32];
  snprintf(label, sizeof label, "order %d", study->expected_order);
  const double x[] = {first[SPACING], last[SPACING]};
  const double y[] = {2 * highest, 2 * highest * pow(x[1] / x[0], study->expected_order)};
  curves[study->fields] = (Curve){label, x, y, 2, 1, PLOT_DASHES, 0};
  const LinePlot plot = {case_name(study->loaded),
                         "mean node spacing",
                         "L2 error",
                         true,
                         true,
                         curves,
                         study->fields + 1,
                         "set autoscale xfix\nset xtics 2\nset format x '%.2g'\nset key inside top left"};
  return plot_lines(folder_file(&study->folder, "convergence.png").text, &plot);
}

/* Each level is written as it ends, so that an impatient user keeps the coarser ones. */
static DpsbpStatus run_levels(Study *study, DpsbpSolver **solver, size_t levels) {
  print_heading(study);
  for (;;) {
    double dt = 0;
    TRY(solve(study, *solver, &dt));
    TRY(add_level(study, *solver));
    TRY(write_table(study));
    TRY(summary_write(&study->folder, json_incref(study->summary)));
    if (study->levels == levels) break;
    dpsbp_solver_destroy(*solver);
    *solver = NULL;
    TRY(refine(study, dt));
    TRY(dpsbp_case_start(study->loaded, &study->problem, solver));
  }
  if (case_output(study->loaded)->pictures.count)
    TRY(picture_excuse(ranks_agree(ranks_self() == 0 ? draw(study) : DPSBP_OK)));
  console_print("\nExpected order: %d, one more than at the boundary.\nResults: %s\n", study->expected_order,
                study->folder.path.text);
  return DPSBP_OK;
}

static DpsbpStatus conduct(Study *study, DpsbpSolver **solver, const ConvergeOptions *options) {
  const DpsbpInfo *info = dpsbp_solver_info(*solver);
  const OperatorTable *table = solver_operator(*solver);
  if (table->nodes && options->refinement == REFINE_NODES)
    return FAIL(DPSBP_BAD_INPUT, "--refine: the degree of %s fixes its nodes; refine elements", table->name);
  TRY(batch_check(study->loaded, *solver));
  study->field_names = case_output(study->loaded)->fields.items;
  study->fields = (size_t)info->fields;
  study->columns = ERRORS + 2 * study->fields;
  study->expected_order = table->boundary_order + 1;
  study->refines_nodes = !table->nodes && options->refinement != REFINE_ELEMENTS;

  TRY(folder_open(&study->folder, options->out, options->mode));
  study->summary = summary_create("converge", study->loaded, *solver);
  json_object_set_new(study->summary, "time", json_real(dpsbp_case_stop(study->loaded)));
  json_object_set_new(study->summary, "expected_order", json_integer(study->expected_order));
  json_object_set_new(study->summary, "levels", json_array());
  const DpsbpStatus status = run_levels(study, solver, (size_t)options->levels);
  json_decref(study->summary);
  folder_close(&study->folder);
  return status;
}

DpsbpStatus converge_case(DpsbpCase *loaded, const ConvergeOptions *options) {
  Study study = {.loaded = loaded, .problem = dpsbp_case_problem(loaded)};
  TRY(value_require(case_table(loaded), "exact",
                    study.problem.dimensions == 2 ? "function(x, y, t) return { ... } end"
                                                  : "function(x, t) return { ... } end"));
  study.problem.threads = options->threads;
  DpsbpSolver *solver = NULL;
  TRY(dpsbp_case_start(loaded, &study.problem, &solver));
  const DpsbpStatus status = conduct(&study, &solver, options);
  dpsbp_solver_destroy(solver);
  return status;
}
