#include "runtime/compare/compare.h"

#include "common/note.h"
#include "runtime/compare/results.h"
#include "runtime/output/console.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FINAL_ROUNDS = 3, FINALIST_FACTOR = 2 };

static const double USUAL_TOLERANCE = 1e-6;

typedef struct {
  Results results;
  Text names; /* of the operators, each ending with a zero */
  OpenOperator operators[MOST_OPERATORS];
} Comparison;

/* A step that suits the case's own operator and mesh suits no other, so only the user's own is kept. */
static DpsbpStatus read_step(Terms *terms) {
  static const char *const steps[] = {"dt", "cfl", "dt_per_gap"};
  const Value time = value_field(case_table(terms->loaded), "time");
  const char *in_file = NULL;
  for (size_t i = 0; i < COUNT(steps); i++) {
    const Value step = value_field(time, steps[i]);
    if (value_present(step) && request_sets(&terms->request, step.path)) return DPSBP_OK;
    if (value_present(step)) in_file = steps[i];
  }
  if (in_file)
    note_send(
        "the case's time.%s gives way to the automatic step, which suits each operator and mesh; to keep "
        "it, give it with --set",
        in_file);
  terms->tolerance = USUAL_TOLERANCE;
  return value_positive(value_field(time, "tolerance"), &terms->tolerance);
}

static DpsbpStatus read_mesh(Terms *terms) {
  const DpsbpProblem problem = dpsbp_case_problem(terms->loaded);
  OpenOperator own = {0};
  const DpsbpStatus status = catalogue_open_operator(problem.operator_name, &own);
  const int32_t nodes = status == DPSBP_OK && own.table->nodes ? own.table->nodes : problem.nodes;
  catalogue_close_operator(&own);
  const int32_t *elements = case_box(terms->loaded)->elements;
  double fewest = INFINITY;
  terms->dimensions = problem.dimensions, terms->own_nodes = 1;
  for (int32_t d = 0; d < problem.dimensions; d++) fewest = fmin(fewest, elements[d]);
  for (int32_t d = 0; d < problem.dimensions; d++)
    terms->shape[d] = elements[d] / fewest, terms->own_nodes *= (double)elements[d] * nodes;
  return status;
}

static DpsbpStatus read_terms(const DpsbpCase *loaded, const CompareOptions *options, Terms *terms) {
  *terms = (Terms){.request.data = options->data,
                   .loaded = loaded,
                   .threads = options->threads,
                   .field = -1,
                   .by_processor = options->by_processor,
                   .most_seconds = options->seconds,
                   .wanted = options->error};
  TRY(case_require_stop(loaded));
  if (!(dpsbp_case_stop(loaded) > 0))
    return FAIL(DPSBP_BAD_INPUT, "%s: time.stop: compare needs a time above 0; add --set time.stop=1",
                options->case_name);
  text_add(&terms->request.case_name, options->case_name);
  for (size_t i = 0; i < options->overrides->count; i++)
    TRY(request_add(&terms->request.overrides, "%s", options->overrides->items[i]));
  const EquationSpec *spec = case_equation(loaded);
  size_t field = 0;
  if (options->field &&
      names_find("field", options->field, spec->field_names, (size_t)spec->fields, &field) != DPSBP_OK)
    return FAIL(DPSBP_BAD_INPUT, "--field: %s", dpsbp_error_message());
  if (options->field) terms->field = (int32_t)field;
  TRY(read_mesh(terms));
  return read_step(terms);
}

static DpsbpStatus read_operators(Comparison *c, const char *list) {
  Results *results = &c->results;
  for (const char *at = list + strspn(list, ", "); *at; at += strspn(at, ", ")) {
    size_t length = strcspn(at, ",");
    while (at[length - 1] == ' ') length--;
    TRY(request_add(&c->names, "%.*s", (int)length, at));
    at += length;
  }
  const Words names = request_split(&c->names);
  if (names.count < 1 || names.count > MOST_OPERATORS)
    return FAIL(DPSBP_BAD_INPUT, "name 1 to %d operators, as in dg4,fd6", MOST_OPERATORS);
  for (size_t i = 0; i < names.count; i++) {
    if (names_find("", names.items[i], names.items, i, NULL) == DPSBP_OK)
      return FAIL(DPSBP_BAD_INPUT, "%s is there twice; name it once", names.items[i]);
    TRY(catalogue_open_operator(names.items[i], &c->operators[i]));
    const OperatorTable *table = c->operators[i].table;
    results->ladders[results->count++].next =
        (Trial){names.items[i], table, trial_first_size(&results->terms, table),
                .tolerance = results->terms.tolerance};
  }
  return DPSBP_OK;
}

/* The operator whose error should fall fastest. */
static Trial most_accurate(const Results *results) {
  const Trial *best = &results->ladders[0].next;
  for (const Ladder *ladder = results->ladders; ladder < results->ladders + results->count; ladder++)
    if (ladder->next.table->boundary_order > best->table->boundary_order) best = &ladder->next;
  return *best;
}

/* An operator that gave up sooner than the winner took might still win. Then those that are near the best
 * take turns, so that a busy spell of the machine does not fall on one alone. */
static DpsbpStatus settle(Results *results) {
  Trial *ranking[MOST_OPERATORS];
  for (size_t i = 0; i < results->count && results_rank(results, ranking) > 0; i++)
    TRY(ladder_climb(&results->terms, &results->reference, ranking[0]->seconds, &results->ladders[i]));
  for (int round = 0; round < FINAL_ROUNDS; round++) {
    size_t count = results_rank(results, ranking);
    while (count > 1 && ranking[count - 1]->seconds > FINALIST_FACTOR * ranking[0]->seconds) count--;
    for (size_t i = 0; count > 1 && i < count; i++) TRY(trial_time_again(&results->terms, ranking[i]));
  }
  return DPSBP_OK;
}

/* The files are renewed after each operator, so that an impatient user keeps those. */
static DpsbpStatus measure(Results *results, const Folder *folder) {
  const Terms *terms = &results->terms;
  if (!case_has_exact(terms->loaded)) {
    console_note("The case has no `exact`, so a finer run with %s comes first.\n",
                 most_accurate(results).reference);
    TRY(reference_find(terms, most_accurate(results), &results->reference));
  }
  for (size_t i = 0; i < results->count; i++) {
    Ladder *ladder = &results->ladders[i];
    TRY(ladder_climb(terms, &results->reference, terms->most_seconds, ladder));
    console_note("  [%zu/%zu] %s, on %zu meshes\n", i + 1, results->count, ladder->next.reference,
                 ladder->count);
    TRY(results_write(results, folder));
  }
  TRY(settle(results));
  TRY(results_write(results, folder));
  TRY(results_draw(results, folder));
  results_print(results);
  console_print("Results: %s\n", folder->path.text);
  Trial *ranking[MOST_OPERATORS];
  if (terms->wanted == 0 || results_rank(results, ranking) > 0) return DPSBP_OK;
  return FAIL(
      DPSBP_FAILED,
      "no operator reached an error of %g in a run of %g s; raise --seconds if the errors above still "
      "fall, and otherwise --error",
      terms->wanted, terms->most_seconds);
}

static DpsbpStatus conduct(Comparison *c, const DpsbpCase *loaded, const CompareOptions *options) {
  TRY(read_terms(loaded, options, &c->results.terms));
  const DpsbpStatus listed = read_operators(c, options->operators);
  if (listed != DPSBP_OK) return FAIL(listed, "--operators: %s", dpsbp_error_message());
  for (size_t i = 0; i < c->results.count; i++) { /* so that bad input costs no time and no earlier results */
    Solution solution = {0};
    const DpsbpStatus started = trial_start(&c->results.terms, &c->results.ladders[i].next, &solution);
    solution_free(&solution);
    TRY(started);
  }
  Folder folder;
  TRY(folder_open(&folder, options->out, options->overwrite ? FOLDER_OVERWRITE : FOLDER_NEW));
  const DpsbpStatus status = measure(&c->results, &folder);
  folder_close(&folder);
  return status;
}

DpsbpStatus compare_case(const DpsbpCase *loaded, const CompareOptions *options) {
  Comparison *c = calloc(1, sizeof *c);
  if (!c) return OUT_OF_MEMORY();
  const DpsbpStatus status = conduct(c, loaded, options);
  solution_free(&c->results.reference.solution);
  for (size_t i = 0; i < MOST_OPERATORS; i++) catalogue_close_operator(&c->operators[i]);
  request_free(&c->results.terms.request);
  text_free(&c->names);
  free(c);
  return status;
}
