/* From a case's table to a problem. Types are checked here, and the solver judges the problem as a whole. */
#include "runtime/case/fixed.h"
#include "runtime/case/sides.h"

#include <string.h>

static const char *const case_keys[] = {"equation", "parameters", "operator", "mesh",   "form",   "upwind",
                                        "initial",  "exact",      "source",   "time",   "output", "kernels",
                                        "perturb",  "fixed",      "boundary", "limiter"};

enum { MOST_ALONG_A_SIDE = 1000000000 };

/* A path starts from the case's folder, or from the working folder if it came from the command line. */
static DpsbpStatus read_reference(const DpsbpCase *loaded, Value value, Path *path, const char **reference) {
  TRY(value_string(value, reference));
  if (!*reference || !catalogue_is_path(*reference) || **reference == '/' ||
      case_overridden(loaded, value.path))
    return DPSBP_OK;
  const Path folder = path_folder(script_name(loaded->script));
  if (strcmp(folder.text, ".") == 0) return DPSBP_OK;
  TRY(path_join(path, folder.text, *reference));
  *reference = path->text;
  return DPSBP_OK;
}

static DpsbpStatus read_equation(DpsbpCase *loaded) {
  TRY(value_require(loaded->root, "equation", "\"burgers\""));
  const Value equation = value_field(loaded->root, "equation");
  const Value domain = value_field(value_field(loaded->root, "mesh"), "domain");
  const char *reference = NULL;
  TRY(read_reference(loaded, equation, &loaded->equation_path, &reference));
  const int32_t dimensions = value_type(value_item(domain, 0)) != LUA_TTABLE ? 1
                             : value_present(value_item(domain, 2))          ? 3
                                                                             : 2;
  if (catalogue_open_equation(reference, loaded->own_equation, dimensions, &loaded->equation) != DPSBP_OK)
    return VALUE_FAIL(equation, "%s", dpsbp_error_message());
  const EquationSpec *spec = loaded->equation.spec;
  loaded->problem.equation = reference, loaded->problem.dimensions = spec->dimensions;
  if (loaded->equation.linked || loaded->equation.file->count == 1) return DPSBP_OK;
  loaded->problem.equation = loaded->equation_path.text;
  return path_format(&loaded->equation_path, "%s:%s", script_name(loaded->equation.file->script), spec->name);
}

static DpsbpStatus read_parameters(DpsbpCase *loaded) {
  const Value table = value_field(loaded->root, "parameters");
  const char *names[MOST_PARAMETERS];
  size_t count = 0;
  TRY(value_list_keys(table, names, MOST_PARAMETERS, &count));
  for (size_t i = 0; i < count; i++) {
    loaded->parameters[i].name = names[i];
    TRY(value_number(value_field(table, names[i]), &loaded->parameters[i].value));
  }
  loaded->problem.parameters = loaded->parameters;
  loaded->problem.parameter_count = count;
  return DPSBP_OK;
}

static DpsbpStatus read_interval(Value interval, double ends[2]) {
  size_t length = 0;
  TRY(value_list(interval, 2, 2, &length));
  for (size_t i = 0; i < 2; i++) TRY(value_number(value_item(interval, i), &ends[i]));
  if (ends[0] < ends[1]) return DPSBP_OK;
  return VALUE_FAIL(interval, "the interval from %s to %s is empty; give the lower end first",
                    text_number(ends[0]).text, text_number(ends[1]).text);
}

static DpsbpStatus read_domain(Value mesh, const char *equation, Box *box) {
  const char *example = domain_example(box->dimensions);
  TRY(value_require(mesh, "domain", example));
  const Value domain = value_field(mesh, "domain");
  const size_t dimensions = (size_t)box->dimensions;
  if (value_type(value_item(domain, 0)) != (dimensions > 1 ? LUA_TTABLE : LUA_TNUMBER) ||
      (dimensions > 1 && value_list(domain, dimensions, dimensions, NULL) != DPSBP_OK))
    return VALUE_FAIL(domain, "%s is an equation in %dD; give a domain like %s", equation, box->dimensions,
                      example);
  if (dimensions == 1) return read_interval(domain, box->domain[0]);
  for (size_t d = 0; d < dimensions; d++) TRY(read_interval(value_item(domain, d), box->domain[d]));
  return DPSBP_OK;
}

/* One number serves every direction. */
static DpsbpStatus read_elements(Value mesh, Box *box) {
  TRY(value_require(mesh, "elements", "16"));
  const Value elements = value_field(mesh, "elements");
  const bool listed = value_type(elements) == LUA_TTABLE;
  const size_t dimensions = (size_t)box->dimensions;
  size_t length = 0;
  if (listed) TRY(value_list(elements, dimensions, dimensions, &length));
  for (size_t d = 0; d < dimensions; d++)
    TRY(value_integer(listed ? value_item(elements, d) : elements, 1, MOST_ALONG_A_SIDE, &box->elements[d]));
  return DPSBP_OK;
}

static DpsbpStatus read_mesh(DpsbpCase *loaded) {
  static const char *const keys[] = {"domain", "elements", "nodes"};
  TRY(value_require(loaded->root, "mesh", "{ domain = { 0, 1 }, elements = 16 }"));
  const Value mesh = value_field(loaded->root, "mesh");
  TRY(value_keys(mesh, keys, COUNT(keys)));
  Box *box = &loaded->settings.box;
  *box = (Box){loaded->problem.dimensions, {{0, 1}, {0, 1}, {0, 1}}, {1, 1, 1}};
  TRY(read_domain(mesh, loaded->problem.equation, box));
  TRY(read_elements(mesh, box));
  memcpy(loaded->problem.domain, box->domain, sizeof loaded->problem.domain);
  memcpy(loaded->problem.elements, box->elements, sizeof loaded->problem.elements);
  return value_integer(value_field(mesh, "nodes"), 1, MOST_ALONG_A_SIDE, &loaded->problem.nodes);
}

static DpsbpStatus read_operator(DpsbpCase *loaded) {
  TRY(value_require(loaded->root, "operator", "\"dg4\""));
  const Value name = value_field(loaded->root, "operator");
  TRY(read_reference(loaded, name, &loaded->operator_path, &loaded->problem.operator_name));
  OpenOperator op = {0};
  const DpsbpStatus status = catalogue_open_operator(loaded->problem.operator_name, &op);
  if (status != DPSBP_OK) value_explain(name, "%s", dpsbp_error_message());
  /* The file's node count was meant for the file's operator. */
  if (op.table && op.table->nodes && case_overridden(loaded, "operator") &&
      !case_overridden(loaded, "mesh.nodes"))
    loaded->problem.nodes = 0;
  catalogue_close_operator(&op);
  return status == DPSBP_OK ? status : DPSBP_BAD_INPUT;
}

static DpsbpStatus read_scheme(Value root, DpsbpProblem *problem) {
  static const char *const keys[] = {"rule", "volume", "interface"};
  TRY(value_string(value_field(root, "form"), &problem->form));
  TRY(value_string(value_field(root, "kernels"), &problem->kernels));
  const Value upwind = value_field(root, "upwind");
  TRY(value_keys(upwind, keys, COUNT(keys)));
  TRY(value_string(value_field(upwind, "rule"), &problem->rule));
  TRY(value_nonnegative(value_field(upwind, "volume"), &problem->volume));
  return value_nonnegative(value_field(upwind, "interface"), &problem->interface);
}

/* There are four ways to give the step. One that is overridden displaces the file's. */
static DpsbpStatus read_time(DpsbpCase *loaded) {
  static const char *const keys[] = {"dt", "cfl", "dt_per_gap", "tolerance", "stop", "method"};
  double *const steps[] = {&loaded->problem.dt, &loaded->problem.cfl, &loaded->settings.dt_per_gap,
                           &loaded->settings.tolerance};
  const Value time = value_field(loaded->root, "time");
  TRY(value_keys(time, keys, COUNT(keys)));
  TRY(value_nonnegative(value_field(time, "stop"), &loaded->stop));
  TRY(read_reference(loaded, value_field(time, "method"), &loaded->method_path, &loaded->settings.method));

  bool overridden[COUNT(steps)], any_overridden = false;
  for (size_t i = 0; i < COUNT(steps); i++) {
    const Value step = value_field(time, keys[i]);
    TRY(value_positive(step, steps[i]));
    overridden[i] = value_present(step) && case_overridden(loaded, step.path);
    any_overridden |= overridden[i];
  }
  const char *given = NULL;
  for (size_t i = 0; i < COUNT(steps); i++) {
    if (any_overridden && !overridden[i]) *steps[i] = 0;
    if (*steps[i] == 0) continue;
    if (given) return VALUE_FAIL(time, "%s and %s both set the step; keep one", given, keys[i]);
    given = keys[i];
  }
  const double tolerance = loaded->settings.tolerance;
  if (tolerance == 0 || (tolerance >= LEAST_TOLERANCE && tolerance <= 0.1)) return DPSBP_OK;
  return VALUE_FAIL(value_field(time, "tolerance"),
                    "%g is out of range; it is a relative error, so give one from %g to 0.1", tolerance,
                    LEAST_TOLERANCE);
}

static DpsbpStatus require_function(const DpsbpCase *loaded, const char *key, const char *time) {
  char example[64];
  snprintf(example, sizeof example, "function(%.*s%s) return { ... } end", 3 * loaded->problem.dimensions - 2,
           "x, y, z", time);
  return value_require(loaded->root, key, example);
}

DpsbpStatus case_require_exact(const DpsbpCase *loaded) { return require_function(loaded, "exact", ", t"); }

static DpsbpStatus read_functions(DpsbpCase *loaded) {
  loaded->initial = value_field(loaded->root, "initial");
  loaded->exact = value_field(loaded->root, "exact");
  loaded->source = value_field(loaded->root, "source");
  if (value_type(loaded->initial) != LUA_TSTRING && value_function(loaded->initial) != DPSBP_OK)
    return FAIL(DPSBP_BAD_INPUT, "%s, or the path of a result file", dpsbp_error_message());
  TRY(value_function(loaded->exact));
  if (value_type(loaded->source) == LUA_TSTRING) {
    static const char *const kinds[] = {"manufactured"};
    TRY(value_choice(loaded->source, kinds, COUNT(kinds), NULL));
    return case_require_exact(loaded);
  }
  TRY(value_function(loaded->source));
  if (value_present(loaded->exact)) return DPSBP_OK;
  return require_function(loaded, "initial", "");
}

static int look_for_parameters(lua_State *lua) {
  DpsbpCase *loaded = lua_touserdata(lua, 1);
  lua_pushglobaltable(lua);
  lua_pushliteral(lua, "parameters");
  loaded->shares_parameters = lua_rawget(lua, -2) == LUA_TNIL;
  return 0;
}

DpsbpStatus case_read(DpsbpCase *loaded) {
  loaded->problem = dpsbp_problem_defaults();
  TRY(value_keys(loaded->root, case_keys, COUNT(case_keys)));
  TRY(read_equation(loaded));
  TRY(read_parameters(loaded));
  TRY(read_mesh(loaded));
  TRY(read_operator(loaded));
  TRY(read_scheme(loaded->root, &loaded->problem));
  TRY(read_time(loaded));
  TRY(read_functions(loaded));
  TRY(value_boolean(value_field(loaded->root, "limiter"), &loaded->settings.limiter));
  TRY(fixed_read(loaded));
  TRY(sides_read(loaded));
  return script_protect(loaded->script, look_for_parameters, loaded, NULL);
}
