#include "runtime/run/report.h"

#include "runtime/case/grid.h"
#include "runtime/output/console.h"
#include "runtime/output/quantity.h"
#include "runtime/output/summary.h"
#include "runtime/output/table.h"
#include "runtime/solver/inspect.h"

#include <math.h>
#include <stdlib.h>

void report_outcome(json_t *summary, const DpsbpSolver *solver, const char *outcome) {
  const DpsbpClock clock = dpsbp_solver_clock(solver);
  json_object_set_new(summary, "status", json_string(outcome));
  json_object_set_new(summary, "steps", json_integer(clock.steps));
  json_object_set_new(summary, "rejected_steps", json_integer(dpsbp_solver_rejected_steps(solver)));
  json_object_set_new(summary, "time", summary_number(clock.time));
  json_object_set_new(summary, "dt", summary_number(clock.dt));
  json_object_set_new(summary, "ns_per_node_stage", summary_number(dpsbp_solver_ns_per_node_stage(solver)));
}

void report_watched(json_t *summary, const DpsbpSolver *solver, const Record *record) {
  if (record->probes.plan) json_object_set(summary, "probes", record->probes.plan);
  if (!record->maxima) return;
  json_t *maxima = json_object();
  for (size_t k = 0; k < record->wanted_maxima->of.count; k++) {
    const Peak peak = maxima_peak(record->maxima, k);
    json_t *position = json_array();
    for (int32_t d = 0; d < solver_mesh(solver)->dimensions; d++)
      json_array_append_new(position, json_real(peak.position[d]));
    json_object_set_new(maxima, record->wanted_maxima->of.items[k],
                        json_pack("{s:o, s:o, s:f}", "value", summary_number(peak.value), "position",
                                  position, "since", record->since[k]));
  }
  json_object_set_new(summary, "maxima", maxima);
}

DpsbpStatus report_not_finite(DpsbpSolver *solver, const char *figure, const char *name, double value) {
  const DpsbpClock clock = dpsbp_solver_clock(solver);
  error_set("the run has broken down at t = %.9g (step %lld): the %s of %s is %g", clock.time,
            (long long)clock.steps, figure, name, isnan(value) ? NAN : value);
  if (clock.steps > 0) return solver_advise(solver, false);
  return FAIL(DPSBP_FAILED, "%s; look at its formula and at the initial state", dpsbp_error_message());
}

DpsbpStatus report_errors(DpsbpCase *loaded, DpsbpSolver *solver, double *errors) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  TRY(dpsbp_case_l2_error(loaded, solver, errors));
  for (int32_t k = 0; k < info->fields; k++)
    if (!isfinite(errors[k])) return report_not_finite(solver, "error", info->field_names[k], errors[k]);
  return DPSBP_OK;
}

/* A total can be zero, as momentum often is, so its change is measured against the total of |q| too. */
static DpsbpStatus add_total(json_t *totals, DpsbpSolver *solver, const Record *record, size_t k) {
  const char *name = record->totals->items[k];
  const size_t row = record_rows(record) - 1;
  const double first = record_row(record, 0)[1 + k], last = record_row(record, row)[1 + k];
  const double inflow = record_inflow(record, row, k), change = last - first - inflow;
  double *values = NULL;
  TRY(grid_quantity(solver, name, &values));
  for (size_t i = 0; i < dpsbp_solver_info(solver)->nodes; i++) values[i] = fabs(values[i]);
  const double scale = fmax(fmax(fabs(first), fabs(inflow)), dpsbp_solver_integral(solver, values));
  free(values);
  json_t *total =
      json_pack("{s:o, s:o, s:o}", "initial", summary_number(first), "final", summary_number(last),
                "relative_change", summary_number(change == 0 ? 0 : change / scale));
  if (k < record->inflows) json_object_set_new(total, "inflow", summary_number(inflow));
  json_object_set_new(totals, name, total);
  return DPSBP_OK;
}

/* NaN if `exact` is no valid state. */
static double derived_error(DpsbpCase *loaded, DpsbpSolver *solver, const char *name) {
  double *exact = quantity_exact(loaded, solver, name), *values = NULL, error = NAN;
  if (exact && grid_quantity(solver, name, &values) == DPSBP_OK) {
    for (size_t i = 0; i < dpsbp_solver_info(solver)->nodes; i++) values[i] = pow(values[i] - exact[i], 2);
    error = sqrt(dpsbp_solver_integral(solver, values));
  }
  free(exact), free(values);
  return error;
}

static DpsbpStatus add_errors(json_t *summary, DpsbpCase *loaded, DpsbpSolver *solver) {
  double errors[MOST_NAMES];
  TRY(report_errors(loaded, solver, errors));
  json_object_set_new(summary, "l2_error", summary_by_field(solver, errors));
  const Quantities *names = &case_output(loaded)->fields;
  const size_t fields = (size_t)dpsbp_solver_info(solver)->fields;
  if (names->count > fields) json_object_set_new(summary, "derived_l2_error", json_object());
  for (size_t k = fields; k < names->count; k++)
    json_object_set_new(json_object_get(summary, "derived_l2_error"), names->items[k],
                        summary_number(derived_error(loaded, solver, names->items[k])));
  return DPSBP_OK;
}

DpsbpStatus report_figures(json_t *summary, DpsbpCase *loaded, DpsbpSolver *solver, const Record *record) {
  json_object_set_new(summary, "totals", json_object());
  for (size_t k = 0; k < record->totals->count; k++)
    TRY(add_total(json_object_get(summary, "totals"), solver, record, k));
  double rate = 0;
  TRY(dpsbp_solver_entropy_rate(solver, &rate));
  json_object_set_new(summary, "entropy_rate", summary_number(rate));
  return case_has_exact(loaded) ? add_errors(summary, loaded, solver) : DPSBP_OK;
}

static double number_at(const json_t *object, const char *key) {
  const json_t *value = json_object_get(object, key);
  return json_is_number(value) ? json_number_value(value) : NAN;
}

static const char *string_at(const json_t *object, const char *key) {
  const char *string = json_string_value(json_object_get(object, key));
  return string ? string : "";
}

static const char *plural(double count) { return count == 1 ? "" : "s"; }

static void print_totals(const json_t *summary, const Quantities *names) {
  const json_t *errors = json_object_get(summary, "l2_error");
  Table table = {.keys = 1, .labelled = true};
  const bool bounded = json_object_get(summary, "boundary");
  table_add(&table, "\ttotal%s%s\n", bounded ? "\tinflow\tother change, relative" : "\trelative change",
            errors ? "\tL2 error" : "");
  for (size_t k = 0; k < names->count; k++) {
    const char *name = names->items[k];
    const json_t *total = json_object_get(json_object_get(summary, "totals"), name);
    table_add(&table, "  %s\t%.14e", name, number_at(total, "final"));
    if (bounded) table_add(&table, "\t");
    if (json_object_get(total, "inflow")) table_add(&table, "%.4e", number_at(total, "inflow"));
    table_add(&table, "\t%.2e", number_at(total, "relative_change"));
    if (json_object_get(errors, name)) table_add(&table, "\t%.4e", number_at(errors, name));
    table_add(&table, "\n");
  }
  table_add(&table, "  entropy rate\t%.6e\n", number_at(summary, "entropy_rate"));
  console_print("\n");
  table_end(&table);
  console_print("\n");
}

static void print_maxima(const json_t *summary, const Quantities *names) {
  for (size_t k = 0; k < names->count; k++) {
    const json_t *peak = json_object_get(json_object_get(summary, "maxima"), names->items[k]);
    const json_t *position = json_object_get(peak, "position");
    console_print("Largest %s: %.8g at", names->items[k], number_at(peak, "value"));
    for (size_t d = 0; d < json_array_size(position); d++)
      console_print("%s %c = %.8g", d ? "," : "", "xyz"[d], json_number_value(json_array_get(position, d)));
    if (number_at(peak, "since") > 0) console_print(", since t = %.10g", number_at(peak, "since"));
    console_print(".\n");
  }
}

static void print_file(const char *label, Path path) {
  if (file_exists(path.text)) console_print("%s: %s\n", label, path.text);
}

void report_print(const json_t *summary, const DpsbpCase *loaded, const Folder *folder) {
  const double steps = number_at(summary, "steps"), speed = number_at(summary, "ns_per_node_stage");
  const double threads = number_at(summary, "threads"), ranks = number_at(summary, "ranks");
  console_print("%s: %s with %s on %.0f nodes, %s form\n", case_name(loaded), string_at(summary, "equation"),
                string_at(summary, "operator"), number_at(summary, "nodes"), string_at(summary, "form"));
  console_print("Reached t = %.10g in %.0f step%s of %s (dt = %.6g).\n", number_at(summary, "time"), steps,
                plural(steps), string_at(summary, "method"), number_at(summary, "dt"));
  print_totals(summary, &case_output(loaded)->totals);
  print_maxima(summary, &case_output(loaded)->maxima.of);
  if (speed > 0)
    console_print("%.3g ns per node and stage: %s kernels, %.0f thread%s, %.0f rank%s.\n", speed,
                  string_at(summary, "kernels"), threads, plural(threads), ranks, plural(ranks));
  console_print("Results: %s\n", folder->path.text);
  const Quantities *pictures = &case_output(loaded)->pictures;
  for (size_t k = 0; k < pictures->count; k++) {
    print_file("Picture", folder_file(folder, "final-%s.png", pictures->items[k]));
    print_file("Animation", folder_file(folder, "animation-%s.gif", pictures->items[k]));
  }
  print_file("Picture", folder_file(folder, "probes.png"));
}
