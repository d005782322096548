#include "tests/kernel/schemes.h"

#include "common/isa.h"

#include <math.h>
#include <string.h>

const char *affordable_kernels(const char *operator_name, const char *equation, const char *form,
                               const char *rule) {
  if (strcmp(operator_name, "dg4") == 0 || strcmp(operator_name, "fd4") == 0) return NULL;
  for (Isa isa = isa_best(); isa < ISA_COUNT; isa++)
    if (catalogue_kernel(operator_name, equation, &(SchemeSpec){.form = form, .rule = rule}, isa_names[isa]))
      return NULL;
  return "plain";
}

static void check_schemes(const OperatorTable *table, const EquationSpec *equation, Random *random,
                          void (*check)(Combination *)) {
  DpsbpParameter parameters[64];
  for (int32_t k = 0; k < equation->parameters; k++) {
    parameters[k] = (DpsbpParameter){equation->parameter_names[k], equation->defaults[k]};
    if (parameters[k].value == 0 || parameters[k].value == 1) parameters[k].value += 0.7;
  }
  for (const SchemeSpec *scheme = equation->schemes; scheme < equation->schemes + equation->scheme_count;
       scheme++) {
    const DpsbpProblem problem = {
        .equation = equation->name,
        .parameters = parameters,
        .parameter_count = (size_t)equation->parameters,
        .operator_name = table->name,
        .form = scheme->form,
        .rule = scheme->rule,
        .volume = 1.5,
        .interface = 0.5,
        .dimensions = equation->dimensions,
        .domain = {{-1, 2}, {0, 1.3}},
        .elements = {3, table->nodes ? 2 : 1},
        .nodes = table->nodes ? 0 : table->least_nodes + 1,
        .threads = 1,
        .kernels = affordable_kernels(table->name, equation->name, scheme->form, scheme->rule)};
    check(&(Combination){table, equation, scheme, problem, random});
  }
}

void for_each_combination(void (*check)(Combination *)) {
  Random random = {2026};
  for (size_t e = 0; catalogue_name(registry.equations, e); e++) {
    OpenEquation equation = {0};
    assert_ok(catalogue_open_equation(catalogue_name(registry.equations, e), NULL, 0, &equation));
    for (size_t o = 0; !equation.spec->on_demand && catalogue_operator(o); o++)
      check_schemes(catalogue_operator(o), equation.spec, &random, check);
    catalogue_close_equation(&equation);
  }
}

size_t state_size(const DpsbpSolver *solver) {
  return dpsbp_solver_info(solver)->nodes * (size_t)dpsbp_solver_info(solver)->fields;
}

double *new_state(const DpsbpSolver *solver) { return test_calloc(state_size(solver), sizeof(double)); }

double *rough_state(const DpsbpSolver *solver, Random *random, double scale) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  double *state = new_state(solver);
  for (size_t k = 0; k < state_size(solver); k++) {
    const char *name = info->field_names[k / info->nodes];
    const bool depth = strcmp(name, "h") == 0 || strcmp(name, "rho") == 0;
    state[k] = scale * (depth ? random_uniform(random, 1, 2)
                              : random_uniform(random, -1, 1) + (strcmp(name, "E") == 0 ? 4 : 0));
  }
  return state;
}

DpsbpSolver *rough_solver(const DpsbpProblem *problem, Random *random, double **state) {
  DpsbpSolver *solver = NULL;
  assert_ok(dpsbp_solver_create(problem, &solver));
  double *made = rough_state(solver, random, 1);
  assert_ok(dpsbp_solver_start(solver, made));
  if (state)
    *state = made;
  else
    test_free(made);
  return solver;
}

double largest(const double *values, size_t count) {
  double result = 0;
  for (size_t k = 0; k < count; k++) result = fmax(result, fabs(values[k]));
  return result;
}

void assert_states_agree(const DpsbpSolver *solver, const char *what, const double *values,
                         const double *expected, double tolerance) {
  const DpsbpProblem *p = &dpsbp_solver_info(solver)->problem;
  const double scale = largest(expected, state_size(solver));
  assert_true(scale > 0);
  for (size_t k = 0; k < state_size(solver); k++)
    if (!(fabs(values[k] - expected[k]) <= tolerance * scale))
      fail_msg(
          "%s: %s, %s %s %s, %d x %d elements of %d nodes, %s: entry %zu is %.17g, not %.17g (largest %g)",
          what, p->operator_name, p->equation, p->form, p->rule, p->elements[0], p->elements[1], p->nodes,
          p->kernels, k, values[k], expected[k], scale);
}

Started start_case(const char *text, ...) {
  const char *overrides[16];
  size_t count = 0;
  va_list arguments;
  va_start(arguments, text);
  while ((overrides[count] = va_arg(arguments, const char *))) count++;
  va_end(arguments);
  Started started = {0};
  assert_ok(dpsbp_case_parse("case.lua", text, overrides, count, &started.loaded));
  assert_ok(dpsbp_case_start(started.loaded, NULL, &started.solver));
  return started;
}

void end_case(Started started) {
  dpsbp_solver_destroy(started.solver);
  dpsbp_case_destroy(started.loaded);
}
