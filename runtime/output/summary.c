#include "runtime/output/summary.h"

#include "runtime/case/case.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *summary_number(double value) { return isfinite(value) ? json_real(value) : json_null(); }

json_t *summary_by_field(const DpsbpSolver *solver, const double *values) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  json_t *object = json_object();
  for (int32_t k = 0; k < info->fields; k++)
    json_object_set_new(object, info->field_names[k], summary_number(values[k]));
  return object;
}

static json_t *string_of_length(const char *string, size_t length) {
  json_t *value = json_stringn(string, length);
  if (value) return value;
  Text decoded = {0};
  if (text_decode(&decoded, string, length) == DPSBP_OK) value = json_string(text_string(&decoded));
  text_free(&decoded);
  return value ? value : json_null();
}

json_t *summary_string(const char *string) { return string_of_length(string, strlen(string)); }

static json_t *describe_overrides(const char *lines) {
  json_t *list = json_array();
  for (const char *end; (end = strchr(lines, '\n')); lines = end + 1)
    json_array_append_new(list, string_of_length(lines, (size_t)(end - lines)));
  return list;
}

static json_t *describe_mesh(const Mesh *mesh) {
  json_t *domain = json_array(), *elements = json_array();
  for (int32_t d = 0; d < mesh->dimensions; d++) {
    json_array_append_new(domain, json_pack("[f, f]", mesh->domain[d][0], mesh->domain[d][1]));
    json_array_append_new(elements, json_integer(mesh->elements[d]));
  }
  return json_pack("{s:o, s:o, s:i}", "domain", domain, "elements", elements, "nodes", mesh->nodes[0]);
}

/* Only those keys that the problem uses. */
static void describe_surroundings(json_t *summary, const DpsbpSolver *solver) {
  const EquationSpec *spec = solver_equation(solver)->spec;
  json_t *boundary = json_object(), *fixed = json_array();
  for (int32_t side = 0; side < 2 * spec->dimensions; side += 2)
    if (solver_boundary(solver, side))
      json_object_set_new(
          boundary, (const char[]){"xyz"[side / 2], '\0'},
          json_pack("[s, s]", solver_boundary(solver, side)->name, solver_boundary(solver, side + 1)->name));
  for (int32_t k = 0; k < spec->first_coordinate; k++)
    json_array_append_new(fixed, json_string(spec->fixed_names[k]));
  if (json_object_size(boundary)) json_object_set(summary, "boundary", boundary);
  if (json_array_size(fixed)) json_object_set(summary, "fixed", fixed);
  json_decref(boundary), json_decref(fixed);
}

static void describe_solver(json_t *summary, const DpsbpSolver *solver) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  const DpsbpProblem *problem = &info->problem;
  json_t *parameters = json_object();
  for (size_t i = 0; i < problem->parameter_count; i++)
    json_object_set_new(parameters, problem->parameters[i].name, json_real(problem->parameters[i].value));
  json_object_set_new(summary, "equation", json_string(solver_equation(solver)->spec->name));
  json_object_set_new(summary, "parameters", parameters);
  json_object_set_new(summary, "operator", json_string(solver_operator(solver)->name));
  json_object_set_new(summary, "mesh", describe_mesh(solver_mesh(solver)));
  describe_surroundings(summary, solver);
  json_object_set_new(summary, "form", json_string(problem->form));
  json_object_set_new(summary, "upwind",
                      json_pack("{s:s?, s:f, s:f}", "rule", problem->rule, "volume", problem->volume,
                                "interface", problem->interface));
  if (solver_is_limited(solver)) json_object_set_new(summary, "limiter", json_true());
  json_object_set_new(summary, "method", json_string(dpsbp_solver_method(solver)));
  if (problem->dt == 0 && problem->cfl == 0)
    json_object_set_new(summary, "tolerance", json_real(solver_tolerance(solver)));
  if (solver_source_kind(solver))
    json_object_set_new(summary, "source", json_string(solver_source_kind(solver)));
  json_object_set_new(summary, "nodes", json_integer(mesh_total_nodes(solver_mesh(solver))));
  json_object_set_new(summary, "kernels", json_string(problem->kernels));
  json_object_set_new(summary, "threads", json_integer(problem->threads));
  json_object_set_new(summary, "ranks", json_integer(ranks_count()));
  json_object_set_new(summary, "specs",
                      json_pack("{s:o, s:o, s:o}", "equation",
                                summary_string(catalogue_equation_text(solver_equation(solver))), "operator",
                                summary_string(solver_operator(solver)->spec), "method",
                                summary_string(solver_method_spec(solver))));
}

json_t *summary_create(const char *command, const DpsbpCase *loaded, const DpsbpSolver *solver) {
  json_t *summary = json_pack("{s:i, s:s, s:s}", "format_version", SUMMARY_VERSION, "dpsbp_version",
                              dpsbp_version(), "command", command);
  if (loaded) {
    json_object_set_new(summary, "case", summary_string(case_name(loaded)));
    json_object_set_new(summary, "overrides", describe_overrides(case_overrides(loaded)));
  }
  if (solver) describe_solver(summary, solver);
  return summary;
}

static DpsbpStatus write_json(const char *path, const json_t *summary) {
  char *dump = json_dumps(summary, JSON_INDENT(2));
  if (!dump) return OUT_OF_MEMORY();
  Text text = {0};
  text_printf(&text, "%s\n", dump);
  free(dump);
  const DpsbpStatus status = file_write(path, &text);
  text_free(&text);
  return status;
}

DpsbpStatus summary_write(const Folder *folder, json_t *summary) {
  const DpsbpStatus status =
      ranks_self() == 0 ? write_json(folder_file(folder, "summary.json").text, summary) : DPSBP_OK;
  json_decref(summary);
  return ranks_agree(status);
}
