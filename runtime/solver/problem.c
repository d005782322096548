/* From the names and numbers of a problem to the tables and the mesh that they stand for. */
#include "runtime/solver/private.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

_Static_assert((int)MOST_FIELDS == (int)MOST_KERNEL_FIELDS, "a kernel has room for every field");
_Static_assert((int)FIXED_LIMITED < (int)MOST_KERNEL_FIXED && (int)MOST_SIDES == (int)SIDES &&
                   2 * MOST_FLUXES == MOST_KERNEL_FLUXES,
               "and for the rest");

static const double DEFAULT_TOLERANCE = 1e-6;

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

static DpsbpStatus check_numbers(const DpsbpProblem *problem, const EquationSpec *equation) {
  TRY(problem_check_upwinding(problem->volume, problem->interface));
  TRY(check_nonnegative("time.dt", problem->dt));
  TRY(check_nonnegative("time.cfl", problem->cfl));
  TRY(check_nonnegative("threads", problem->threads));
  if (problem->dt > 0 && problem->cfl > 0)
    return FAIL(DPSBP_BAD_INPUT, "time: both dt and cfl are set; keep one, or neither for an automatic step");
  if (problem->dimensions != equation->dimensions)
    return FAIL(DPSBP_BAD_INPUT, "mesh.domain: the mesh is %dD and %s is %dD; give a domain like %s",
                problem->dimensions, equation->name, equation->dimensions,
                domain_example(equation->dimensions));
  return DPSBP_OK;
}

static void add_to_list(OpenEquation *equation, const char *name) {
  const size_t length = strlen(equation->with);
  snprintf(equation->with + length, sizeof equation->with - length, "%s%s", length ? "," : "", name);
}

/* What a case leaves at its default stays a constant, so that the kernel does nothing for it. */
static DpsbpStatus specialise(DpsbpSolver *solver, const DpsbpProblem *problem, const Settings *settings) {
  OpenEquation *equation = &solver->equation;
  const Optional *optional = &equation->spec->optional_parameters;
  const bool may_dry = settings->limiter && solver->op.table->nodes;
  for (size_t k = 0; k < COUNT(settings->fixed); k++)
    if (settings->fixed[k]) add_to_list(equation, settings->fixed[k]);
  for (int32_t k = 0; k < optional->count; k++) {
    const char *name = optional->names[k];
    const bool is_film = name == equation->spec->limiter.film;
    double value = optional->defaults[k];
    for (size_t i = 0; i < problem->parameter_count; i++)
      if (problem->parameters[i].name && strcmp(problem->parameters[i].name, name) == 0)
        value = problem->parameters[i].value;
    const bool given = value != optional->defaults[k];
    if (is_film && given && !(may_dry && value > 0))
      return FAIL(
          DPSBP_BAD_INPUT,
          "parameters.%s: it is a depth above 0, for dry land, which needs limiter = true and a DG operator",
          name);
    solver->chooses_film |= is_film && may_dry && !given;
    if (given || (is_film && may_dry)) add_to_list(equation, name);
  }
  return *equation->with ? under_key("equation", catalogue_reopen_equation(equation)) : DPSBP_OK;
}

static DpsbpStatus set_boundaries(DpsbpSolver *solver, const Settings *settings) {
  const EquationSpec *spec = solver->equation.spec;
  for (int32_t side = 0; side < 2 * spec->dimensions; side++) {
    const BoundarySpec **kind = &solver->sides[side].kind;
    if (settings->boundaries[side])
      TRY(under_key("boundary", equation_find_boundary(spec, settings->boundaries[side], kind)));
    if (*kind == &spec->boundaries[BOUNDARY_FLUX] && solver->passes[OF_RATE].fluxes.count == 0)
      return FAIL(
          DPSBP_BAD_INPUT,
          "boundary: the kind \"flux\" is for second derivatives, and %s has none; use \"state\" or \"open\"",
          spec->name);
  }
  return DPSBP_OK;
}

static DpsbpStatus set_parameters(DpsbpSolver *solver, const DpsbpProblem *problem) {
  const EquationSpec *spec = solver->equation.spec;
  const size_t count = (size_t)spec->parameters;
  double *values = solver->parameters + PARAMETER_OWN;
  const char *names[MOST_PARAMETERS + MOST_OPTIONAL];
  size_t named = 0;
  memcpy(values, spec->defaults, count * sizeof *values);
  for (; named < count; named++) names[named] = spec->parameter_names[named];
  for (int32_t k = 0; k < spec->optional_parameters.count; k++)
    if (names_find("", spec->optional_parameters.names[k], names, count, &(size_t){0}) != DPSBP_OK)
      names[named++] = spec->optional_parameters.names[k];
  for (size_t given = 0, k = 0; given < problem->parameter_count; given++) {
    const DpsbpParameter parameter = problem->parameters[given];
    TRY(under_key("parameters",
                  names_find("parameter", parameter.name ? parameter.name : "", names, named, &k)));
    if (!isfinite(parameter.value))
      return FAIL(DPSBP_BAD_INPUT, "parameters.%s: %g is not finite; give a number", parameter.name,
                  parameter.value);
    if (k < count) values[k] = parameter.value;
  }
  for (size_t k = 0, listed = 0; k < count; k++) {
    const bool is_film = spec->parameter_names[k] == spec->limiter.film;
    if (is_film) solver->film = PARAMETER_OWN + (int32_t)k;
    if (!is_film || !solver->chooses_film)
      solver->named_parameters[listed++] = (DpsbpParameter){spec->parameter_names[k], values[k]};
  }
  return DPSBP_OK;
}

static DpsbpStatus set_method(DpsbpSolver *solver, const DpsbpProblem *problem, const Settings *settings) {
  const bool given = problem->dt > 0 || problem->cfl > 0 || settings->dt_per_gap > 0;
  const char *method = settings->method ? settings->method : given ? "ssprk54" : "ssprk104";
  TRY(under_key("time.method", method_create(method, &solver->method)));
  solver->tolerance = settings->tolerance > 0 ? settings->tolerance : DEFAULT_TOLERANCE;
  if (settings->limiter && solver->method->ssp < 1e-3)
    return FAIL(DPSBP_BAD_INPUT,
                "time.method: the limiter needs a method that preserves strong stability, and %s does not; "
                "use ssprk104 or ssprk54",
                method);
  if (given || solver->method->tableau.embedded_order > 0) return DPSBP_OK;
  return FAIL(
      DPSBP_BAD_INPUT,
      "time.method: %s has no embedded solution, so it cannot choose its step; add `embedded` to its spec, "
      "or give time.dt",
      method);
}

static DpsbpStatus set_mesh(DpsbpSolver *solver, const DpsbpProblem *problem, const Settings *settings) {
  if (problem->dimensions == 3 && settings->box.dimensions != 3)
    return FAIL(DPSBP_BAD_INPUT, "mesh.domain: a problem has no room for z; state a 3D mesh in a case, as "
                                 "dpsbp_case_parse() takes it");
  /* The stepper's arrays, the fixed fields' and the fluxes', and two more for the caller's state and the
   * diagnostics. */
  const EquationSpec *spec = solver->equation.spec;
  const int32_t arrays = 2 + 2 * solver->limited + solver->method->schedules[SCHEDULE_ESTIMATING].arrays +
                         solver_arrays_for(solver, spec->fixed) +
                         solver_arrays_for(solver, solver->passes[OF_TANGENT].fluxes.count);
  MeshRequest request = {.box = settings->box,
                         .nodes = problem->nodes,
                         .rank = ranks_self(),
                         .ranks = ranks_count(),
                         .bytes_per_node = (size_t)arrays * sizeof(double) * (size_t)spec->fields};
  for (int32_t side = 0; side < SIDES; side++) request.bounded[side / 2] |= solver->sides[side].kind != NULL;
  request.box.dimensions = problem->dimensions;
  memcpy(request.box.domain, problem->domain, sizeof problem->domain);
  memcpy(request.box.elements, problem->elements, sizeof problem->elements);
  return mesh_create(&solver->mesh, &request, solver->op.table);
}

static void describe(DpsbpSolver *solver, const DpsbpProblem *problem, const Settings *settings) {
  const EquationSpec *spec = solver->equation.spec;
  const Mesh *mesh = &solver->mesh;
  const OperatorTable *table = mesh->line.table;
  DpsbpInfo *info = &solver->info;
  *info = (DpsbpInfo){.problem = *problem,
                      .family = table->family,
                      .order = table->order,
                      .fields = spec->fields,
                      .field_names = spec->field_names,
                      .derived = spec->derived.values.count,
                      .derived_names = spec->derived.names,
                      .nodes = mesh_owned_nodes(mesh)};
  DpsbpProblem *resolved = &info->problem;
  resolved->equation = solver->references[0];
  resolved->parameters = solver->named_parameters;
  resolved->parameter_count = (size_t)spec->parameters - solver->chooses_film;
  resolved->operator_name = solver->references[1];
  resolved->form = solver->scheme->form;
  resolved->rule = solver->scheme->rule;
  resolved->nodes = mesh->nodes[0];
  for (int32_t d = 0; d < (int32_t)COUNT(info->shape); d++) {
    resolved->elements[d] = mesh->elements[d];
    info->shape[d] = mesh_axis_nodes(mesh, d);
    info->axis[d] = mesh->axis[d];
    info->smallest_gap[d] = mesh->smallest_gap[d], info->largest_gap[d] = mesh->largest_gap[d];
  }
  if (problem->dt == 0 && problem->cfl == 0) resolved->dt = settings->dt_per_gap * mesh_least_gap(mesh);
  solver->parameters[PARAMETER_ORDER] = table->order;
  solver->parameters[PARAMETER_LARGEST_GAP] =
      fmax(mesh->largest_gap[0], fmax(mesh->largest_gap[1], mesh->largest_gap[2]));
}

DpsbpStatus solver_resolve(DpsbpSolver *solver, const DpsbpProblem *problem, const Settings *settings) {
  char **references = solver->references;
  references[0] = strdup(problem->equation ? problem->equation : "");
  references[1] = strdup(problem->operator_name ? problem->operator_name : "");
  if (!references[0] || !references[1]) return OUT_OF_MEMORY();
  TRY(under_key("equation",
                catalogue_open_equation(references[0], NULL, problem->dimensions, &solver->equation)));
  TRY(under_key("operator", catalogue_open_operator(references[1], &solver->op)));
  TRY(check_numbers(problem, solver->equation.spec));
  solver->limited = settings->limiter, solver->film = -1;
  TRY(specialise(solver, problem, settings));
  TRY(equation_find_scheme(solver->equation.spec, problem->form, problem->rule, &solver->scheme));
  for (Purpose purpose = OF_RATE; purpose <= OF_TANGENT; purpose++)
    solver->passes[purpose] = scheme_passes(solver->equation.spec, solver->scheme, purpose == OF_TANGENT);
  TRY(set_boundaries(solver, settings));
  TRY(set_parameters(solver, problem));
  TRY(set_method(solver, problem, settings));
  TRY(set_mesh(solver, problem, settings));
  describe(solver, problem, settings);
  return DPSBP_OK;
}
