#include "runtime/analysis/comparison.h"

#include <string.h>

/* Without upwinding any rule will do, so it is the default. */
static DpsbpProblem without_upwinding(DpsbpProblem problem, const char *form) {
  problem.form = form;
  problem.rule = NULL;
  problem.volume = problem.interface = 0;
  return problem;
}

static bool has_entered(const Comparison *comparison, const char *name) {
  for (size_t i = 0; i < comparison->count; i++)
    if (strcmp(comparison->schemes[i].name, name) == 0) return true;
  return false;
}

static void enter_defaults(Comparison *comparison, DpsbpProblem own, const EquationSpec *equation) {
  for (int32_t i = 0; i < equation->scheme_count && comparison->count + 1 < MOST_COMPARED; i++) {
    const char *form = equation->schemes[i].form;
    if (!has_entered(comparison, form))
      comparison->schemes[comparison->count++] = (ComparedScheme){form, without_upwinding(own, form)};
  }
  if ((own.volume > 0 || own.interface > 0) && !has_entered(comparison, "upwinded"))
    comparison->schemes[comparison->count++] = (ComparedScheme){"upwinded", own};
}

static DpsbpStatus enter(Comparison *comparison, DpsbpProblem own, Value table) {
  static const char *const keys[] = {"name", "form", "rule", "volume", "interface"};
  ComparedScheme entry = {.problem = own};
  TRY(value_keys(table, keys, COUNT(keys)));
  TRY(value_require(table, "name", "\"gentle\""));
  TRY(value_name(value_field(table, "name"), &entry.name));
  if (has_entered(comparison, entry.name) || strcmp(entry.name, "time") == 0)
    return VALUE_FAIL(table, "the name \"%s\" is taken; choose another", entry.name);
  TRY(value_string(value_field(table, "form"), &entry.problem.form));
  TRY(value_string(value_field(table, "rule"), &entry.problem.rule));
  TRY(value_nonnegative(value_field(table, "volume"), &entry.problem.volume));
  TRY(value_nonnegative(value_field(table, "interface"), &entry.problem.interface));
  comparison->schemes[comparison->count++] = entry;
  return DPSBP_OK;
}

DpsbpStatus comparison_read(const DpsbpCase *loaded, int32_t threads, Comparison *comparison) {
  static const char *const keys[] = {"amplitude", "schemes"};
  DpsbpProblem own = dpsbp_case_problem(loaded);
  own.threads = threads;
  *comparison = (Comparison){.amplitude = 1e-3, .origin = without_upwinding(own, NULL)};

  const Value table = value_field(case_table(loaded), "perturb"), schemes = value_field(table, "schemes");
  TRY(value_keys(table, keys, COUNT(keys)));
  TRY(value_positive(value_field(table, "amplitude"), &comparison->amplitude));
  size_t count = 0;
  TRY(value_list(schemes, 1, MOST_COMPARED, &count));
  for (size_t i = 0; i < count; i++) TRY(enter(comparison, own, value_item(schemes, i)));
  if (count == 0) enter_defaults(comparison, own, case_equation(loaded));
  return DPSBP_OK;
}
