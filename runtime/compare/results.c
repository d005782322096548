#include "runtime/compare/results.h"

#include "common/plot.h"
#include "runtime/output/console.h"
#include "runtime/output/picture.h"
#include "runtime/output/summary.h"
#include "runtime/output/table.h"

#include <math.h>

/* Two runs of one program differ by about this much. */
static const double TOO_CLOSE = 1.1;

size_t results_rank(Results *results, Trial *ranking[MOST_OPERATORS]) {
  size_t count = 0;
  for (Ladder *ladder = results->ladders; ladder < results->ladders + results->count; ladder++) {
    const size_t choice = ladder_choice(ladder, results->terms.wanted, results->reference.uncertainty);
    if (choice == ladder->count) continue;
    size_t at = count++;
    for (; at > 0 && ranking[at - 1]->seconds > ladder->trials[choice].seconds; at--)
      ranking[at] = ranking[at - 1];
    ranking[at] = &ladder->trials[choice];
  }
  return count;
}

static void add_command(const Terms *terms, const Trial *trial, Text *text) {
  Request request = {0};
  text->failed |= trial_request(terms, trial, &request) != DPSBP_OK;
  request_describe(&request, text);
  if (terms->threads) text_printf(text, " --threads %d", terms->threads);
  request_free(&request);
}

static const char *status_of(const Results *results, const Trial *trial) {
  return trial->broke_down                                 ? "failed"
         : trial_is_unresolved(trial, &results->reference) ? "unresolved"
                                                           : "finished";
}

static json_t *describe(const Results *results, const Trial *trial) {
  const Terms *terms = &results->terms;
  const EquationSpec *spec = case_equation(terms->loaded);
  json_t *elements = json_array(), *errors = json_object();
  for (int32_t d = 0; d < terms->dimensions; d++)
    json_array_append_new(elements, json_integer(trial->elements[d]));
  for (int32_t k = 0; k < spec->fields; k++)
    json_object_set_new(errors, spec->field_names[k], summary_number(trial->errors[k]));
  Text command = {0};
  add_command(terms, trial, &command);
  json_t *object = json_pack(
      "{s:o, s:{s:o, s:i}, s:I, s:I, s:s, s:o, s:o, s:f, s:f, s:f, s:s, s:i, s:o}", "operator",
      summary_string(trial->reference), "mesh", "elements", elements, "nodes", trial->nodes, "nodes",
      (json_int_t)trial->all_nodes, "steps", (json_int_t)trial->steps, "status", status_of(results, trial),
      "error", summary_number(trial->error), "l2_error", errors, "seconds", trial->seconds, "wall_seconds",
      trial->wall, "processor_seconds", trial->processor, "kernels", trial->kernels, "threads",
      trial->threads, "command", summary_string(text_string(&command)));
  text_free(&command);
  return object;
}

static DpsbpStatus write_summary(Results *results, const Folder *folder) {
  const Terms *terms = &results->terms;
  json_t *runs = json_array(), *ranks = json_array(), *reference = json_null();
  for (const Ladder *ladder = results->ladders; ladder < results->ladders + results->count; ladder++)
    for (size_t i = 0; i < ladder->count; i++)
      json_array_append_new(runs, describe(results, &ladder->trials[i]));
  Trial *ranking[MOST_OPERATORS];
  for (size_t i = 0, count = results_rank(results, ranking); i < count; i++)
    json_array_append_new(ranks, describe(results, ranking[i]));
  if (results->reference.solution.solver) {
    reference = describe(results, &results->reference.trial);
    json_object_set_new(reference, "error", summary_number(results->reference.uncertainty));
  }
  json_t *summary = summary_create("compare", terms->loaded, NULL);
  json_object_set_new(
      summary, "comparison",
      json_pack("{s:i, s:s, s:s?, s:o, s:o, s:o, s:o}", "format_version", COMPARISON_VERSION, "clock",
                terms->by_processor ? "processor" : "wall", "field",
                terms->field < 0 ? NULL : case_equation(terms->loaded)->field_names[terms->field],
                "wanted_error", summary_number(terms->wanted > 0 ? terms->wanted : NAN), "reference",
                reference, "ranking", ranks, "runs", runs));
  return summary_write(folder, summary);
}

DpsbpStatus results_write(Results *results, const Folder *folder) {
  Text csv = {0};
  text_add(&csv, "operator,elements,nodes,all_nodes,steps,status,error,seconds\n");
  for (const Ladder *ladder = results->ladders; ladder < results->ladders + results->count; ladder++)
    for (const Trial *t = ladder->trials; t < ladder->trials + ladder->count; t++) {
      text_add_csv(&csv, t->reference);
      text_printf(&csv, ",%d,%d,%.0f,%lld,%s,%.17g,%.17g\n", t->elements[0], t->nodes, t->all_nodes,
                  (long long)t->steps, status_of(results, t), t->error, t->seconds);
    }
  const DpsbpStatus status = file_write(folder_file(folder, "cost.csv").text, &csv);
  text_free(&csv);
  TRY(status);
  return write_summary(results, folder);
}

DpsbpStatus results_draw(const Results *results, const Folder *folder) {
  const Terms *terms = &results->terms;
  if (case_output(terms->loaded)->pictures.count == 0) return DPSBP_OK;
  double points[MOST_OPERATORS][MOST_TRIALS][2], ends[] = {INFINITY, 0};
  Curve curves[MOST_OPERATORS + 1];
  for (size_t k = 0; k < results->count; k++) {
    const Ladder *ladder = &results->ladders[k];
    for (size_t i = 0; i < ladder->count; i++) {
      const Trial *trial = &ladder->trials[i];
      points[k][i][0] = trial->seconds;
      points[k][i][1] = trial_is_unresolved(trial, &results->reference) ? NAN : trial->error;
      ends[0] = fmin(ends[0], trial->seconds), ends[1] = fmax(ends[1], trial->seconds);
    }
    curves[k] = (Curve){ladder->next.reference,
                        &points[k][0][0],
                        &points[k][0][1],
                        ladder->count,
                        2,
                        PLOT_LINES_AND_POINTS,
                        0};
  }
  const double level[] = {terms->wanted, terms->wanted};
  curves[results->count] = (Curve){"wanted", ends, level, 2, 1, PLOT_DASHES, 8};
  const LinePlot plot = {.title = case_name(terms->loaded),
                         .x_label =
                             terms->by_processor ? "processor seconds of stepping" : "seconds of stepping",
                         .y_label = "L2 error",
                         .log_x = true,
                         .log_y = true,
                         .curves = curves,
                         .curve_count = results->count + 1};
  return picture_excuse(plot_lines(folder_file(folder, "cost.png").text, &plot));
}

static void add_row(const Results *results, const Trial *trial, Table *table) {
  table_add(table, "%s\t", trial->reference);
  for (int32_t d = 0; d < results->terms.dimensions; d++)
    table_add(table, "%s%d", d ? "x" : "", trial->elements[d]);
  table_add(table, "\t%d\t%lld\t", trial->nodes, (long long)trial->steps);
  if (trial->broke_down)
    table_add(table, "broke down");
  else if (trial_is_unresolved(trial, &results->reference))
    table_add(table, "< %.1e", 3 * results->reference.uncertainty);
  else
    table_add(table, "%.3e", trial->error);
  table_add(table, "\t%.2e", trial->seconds);
}

#define HEADINGS "operator\telements\tnodes\tsteps\terror\tseconds"

static void print_ranking(Results *results) {
  Trial *ranking[MOST_OPERATORS];
  const size_t count = results_rank(results, ranking);
  if (count == 0) return;
  console_print("\nFor an error of %g:\n\n", results->terms.wanted);
  Table table = {.keys = 1, .labelled = true};
  table_add(&table, HEADINGS "\trelative\n");
  for (size_t i = 0; i < count; i++)
    add_row(results, ranking[i], &table),
        table_add(&table, "\t%.2f\n", ranking[i]->seconds / ranking[0]->seconds);
  table_end(&table);
  for (const Ladder *ladder = results->ladders; ladder < results->ladders + results->count; ladder++)
    if (ladder_choice(ladder, results->terms.wanted, results->reference.uncertainty) == ladder->count)
      console_print("%s had not reached it in %.2g s.\n", ladder->next.reference,
                    ladder->trials[ladder->count - 1].seconds);
  Text command = {0};
  add_command(&results->terms, ranking[0], &command);
  console_print("\nThe cheapest is %s:\n  %s\n", ranking[0]->reference, text_string(&command));
  text_free(&command);
  if (count > 1 && ranking[1]->seconds < TOO_CLOSE * ranking[0]->seconds)
    console_print("%s is within 10%% of it, which is too close to call.\n", ranking[1]->reference);
}

void results_print(Results *results) {
  const Terms *terms = &results->terms;
  const Reference *reference = &results->reference;
  Text words = {0};
  text_printf(&words, "%s: the L2 error of %s against ", case_name(terms->loaded),
              terms->field < 0 ? "the worst field" : case_equation(terms->loaded)->field_names[terms->field]);
  if (reference->solution.solver)
    text_printf(&words, "a run with %s on %.0f nodes, which is good to about %.1e",
                reference->trial.reference, reference->trial.all_nodes, reference->uncertainty);
  else
    text_add(&words, "the exact solution");
  text_printf(&words, ", and the %s time of stepping.", terms->by_processor ? "processor" : "wall");
  console_paragraph("", text_string(&words));
  text_free(&words);
  console_print("\n");
  Table table = {.keys = 1, .labelled = true};
  table_add(&table, HEADINGS "\n");
  for (const Ladder *ladder = results->ladders; ladder < results->ladders + results->count; ladder++)
    for (size_t i = 0; i < ladder->count; i++)
      add_row(results, &ladder->trials[i], &table), table_add(&table, "\n");
  table_end(&table);
  print_ranking(results);
}
