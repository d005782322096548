/* From the names and numbers of a problem to the tables and the mesh that they stand for. */
#include "runtime/solver/solver.h"

#include "common/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CHOICES = 256 };

DpsbpProblem dpsbp_problem_defaults(void) {
  return (DpsbpProblem){
      .volume = 1, .interface = 1, .dimensions = 1, .domain = {{0, 1}, {0, 1}}, .elements = {1, 1}};
}

static DpsbpStatus under_key(const char *key, DpsbpStatus status) {
  if (status != DPSBP_OK) error_prefix("%s: ", key);
  return status;
}

static DpsbpStatus check_nonnegative(const char *key, double value) {
  if (isfinite(value) && value >= 0) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s: %g is negative or not finite; give a finite number, 0 or more", key,
              value);
}

DpsbpStatus problem_check_upwinding(double volume, double interface) {
  TRY(check_nonnegative("upwind.volume", volume));
  return check_nonnegative("upwind.interface", interface);
}

static DpsbpStatus check_numbers(const DpsbpProblem *problem, const Equation *equation) {
  TRY(problem_check_upwinding(problem->volume, problem->interface));
  TRY(check_nonnegative("time.dt", problem->dt));
  TRY(check_nonnegative("time.cfl", problem->cfl));
  TRY(check_nonnegative("threads", problem->threads));
  if (problem->dt > 0 && problem->cfl > 0)
    return FAIL(DPSBP_BAD_INPUT, "time: both dt and cfl are set; keep one, or neither for an automatic step");
  if (problem->dimensions != equation->dimensions)
    return FAIL(DPSBP_BAD_INPUT, "mesh.domain: the mesh is %dD and %s is %dD; give a domain like %s",
                problem->dimensions, equation->name, equation->dimensions,
                equation->dimensions == 1 ? "{ 0, 1 }" : "{ { 0, 1 }, { 0, 1 } }");
  return DPSBP_OK;
}

/* The schemes are all forms times all rules, the rule running fastest. */
static DpsbpStatus find_scheme(const Equation *equation, const DpsbpProblem *problem, const Scheme **scheme) {
  const char *forms[MOST_CHOICES], *rules[MOST_CHOICES];
  size_t form_count = 0, rule_count = 0, form = 0, rule = 0;
  for (const Scheme *s = equation->schemes; s < equation->schemes + equation->scheme_count; s++) {
    if (strcmp(s->rule, equation->schemes->rule) == 0) forms[form_count++] = s->form;
    if (strcmp(s->form, equation->schemes->form) == 0) rules[rule_count++] = s->rule;
  }
  TRY(under_key("form", names_find("form", problem->form ? problem->form : equation->default_form, forms,
                                   form_count, &form)));
  TRY(under_key("upwind.rule", names_find("rule", problem->rule ? problem->rule : equation->default_rule,
                                          rules, rule_count, &rule)));
  *scheme = &equation->schemes[form * rule_count + rule];
  return DPSBP_OK;
}

static DpsbpStatus find_kernel(DpsbpSolver *solver, const OperatorTable *table, const char *isa) {
  static const char *const choices[] = {"avx512", "avx2", "portable", "plain"};
  if (isa) TRY(under_key("kernels", names_find("kind of kernels", isa, choices, COUNT(choices), NULL)));
  if (isa && strcmp(isa, "plain") == 0) return DPSBP_OK;
  solver->kernel = registry_find_kernel(table, solver->scheme, isa);
  if (solver->kernel || !isa) return DPSBP_OK;
  return FAIL(
      DPSBP_BAD_INPUT,
      "kernels: this program has no %s kernel for %s with this scheme that runs on this processor; leave "
      "the key out, or use \"%s\"",
      isa, table->name, registry_best_kernels(table, solver->scheme));
}

static DpsbpStatus set_parameters(DpsbpSolver *solver, const DpsbpProblem *problem) {
  const Equation *equation = solver->equation;
  const size_t count = (size_t)equation->parameter_count;
  solver->named_parameters = calloc(count + 1, sizeof *solver->named_parameters);
  solver->parameters =
      calloc(count + MESH_PARAMETERS + (size_t)solver->scheme->frozen->outputs, sizeof(double));
  if (!solver->named_parameters || !solver->parameters) return OUT_OF_MEMORY();
  const char *names[MOST_CHOICES];
  for (size_t k = 0; k < count; k++) {
    solver->named_parameters[k] = equation->parameters[k];
    names[k] = equation->parameters[k].name;
  }
  for (size_t given = 0, k = 0; given < problem->parameter_count; given++) {
    const DpsbpParameter parameter = problem->parameters[given];
    TRY(under_key("parameters",
                  names_find("parameter", parameter.name ? parameter.name : "", names, count, &k)));
    if (!isfinite(parameter.value))
      return FAIL(DPSBP_BAD_INPUT, "parameters.%s: %g is not finite; give a number", names[k],
                  parameter.value);
    solver->named_parameters[k].value = parameter.value;
  }
  for (size_t k = 0; k < count; k++) solver->parameters[k] = solver->named_parameters[k].value;
  return DPSBP_OK;
}

static void describe(DpsbpSolver *solver, const DpsbpProblem *problem) {
  const Equation *equation = solver->equation;
  const Mesh *mesh = &solver->mesh;
  const OperatorTable *table = mesh->line.table;
  DpsbpInfo *info = &solver->info;
  *info = (DpsbpInfo){.problem = *problem,
                      .family = table->family,
                      .order = table->order,
                      .fields = equation->fields,
                      .field_names = equation->field_names,
                      .derived = equation->derived,
                      .derived_names = equation->derived_names,
                      .nodes = (size_t)mesh->owned * mesh_element_nodes(mesh)};
  DpsbpProblem *resolved = &info->problem;
  resolved->equation = equation->name;
  resolved->parameters = solver->named_parameters;
  resolved->parameter_count = (size_t)equation->parameter_count;
  resolved->operator_name = table->name;
  resolved->form = solver->scheme->form;
  resolved->rule = solver->scheme->rule;
  resolved->nodes = mesh->nodes[0];
  resolved->kernels = solver->kernel ? solver->kernel->isa : "plain";
  for (int32_t d = 0; d < 2; d++) {
    resolved->elements[d] = mesh->elements[d];
    info->shape[d] = (int64_t)mesh->elements[d] * mesh->nodes[d];
    info->axis[d] = mesh->axis[d];
    mesh_gaps(mesh, d, &info->smallest_gap[d], &info->largest_gap[d]);
  }
  double *of_mesh = solver->parameters + equation->parameter_count;
  of_mesh[MESH_ORDER] = table->order;
  of_mesh[MESH_LARGEST_GAP] = fmax(info->largest_gap[0], info->largest_gap[1]);
}

DpsbpStatus solver_resolve(DpsbpSolver *solver, const DpsbpProblem *problem) {
  const OperatorTable *table = NULL;
  TRY(under_key("equation",
                registry_find_equation(problem->equation ? problem->equation : "", &solver->equation)));
  TRY(under_key("operator",
                registry_find_operator(problem->operator_name ? problem->operator_name : "", &table)));
  TRY(check_numbers(problem, solver->equation));
  TRY(find_scheme(solver->equation, problem, &solver->scheme));
  TRY(find_kernel(solver, table, problem->kernels));
  TRY(set_parameters(solver, problem));
  /* The stepper's three arrays, and as much again for the caller's state and the diagnostics. */
  TRY(mesh_create(&solver->mesh, problem, table, 6 * sizeof(double) * (size_t)solver->equation->fields));
  describe(solver, problem);
  return DPSBP_OK;
}
