#include "runtime/run/identity.h"

#include "common/checksum.h"
#include "common/equation/compare.h"
#include "runtime/output/console.h"
#include "runtime/output/summary.h"
#include "runtime/solver/inspect.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const fixed_keys[] = {"equation",    "parameters",    "operator",   "operator checksum",
                                         "mesh.domain", "mesh.elements", "mesh.nodes", "boundary",
                                         "fixed",       "output.totals"};
static const char *const tunable_keys[] = {"form",        "upwind",         "time.dt", "time.cfl",
                                           "time.method", "time.tolerance", "limiter"};

/* Hashes values rather than bytes, so that the sign of a zero and the byte order make no difference. */
static uint64_t hash_values(uint64_t hash, const double *values, int32_t count) {
  for (int32_t i = 0; values && i < count; i++) {
    char digits[32];
    hash = checksum_hash(hash, digits, (size_t)snprintf(digits, sizeof digits, "%a ", values[i] + 0.0));
  }
  return hash;
}

/* An operator's spec can change under the same name. */
static json_t *operator_checksum(const OperatorTable *table) {
  uint64_t hash = hash_values(hash_values(CHECKSUM_START, table->x, table->rows), table->h, table->rows);
  for (size_t k = 0; k < COUNT(table->closure); k++) {
    hash = hash_values(hash, table->closure[k], table->rows * table->columns);
    if (table->nodes == 0) hash = hash_values(hash, table->stencil[k], table->reach + 1);
  }
  return json_sprintf("%016" PRIx64, hash);
}

static double *frozen_values(DpsbpSolver *solver) {
  return solver_parameters(solver) + equation_first_frozen(solver_equation(solver)->spec);
}

/* By the key of a case that gave the values. */
static json_t *signatures_of(const DpsbpSolver *solver) {
  const EquationSpec *spec = solver_equation(solver)->spec;
  json_t *signatures =
      json_pack("{s:o}", "initial, at the open boundaries", summary_number(solver_signatures(solver)->open));
  for (int32_t k = 0; k < spec->first_coordinate; k++) {
    char key[NAME_SIZE + 8];
    snprintf(key, sizeof key, "fixed.%s", spec->fixed_names[k]);
    json_object_set_new(signatures, key, summary_number(solver_signatures(solver)->fixed[k]));
  }
  return signatures;
}

static json_t *identity_of(DpsbpSolver *solver, const Quantities *totals) {
  const DpsbpProblem *problem = &dpsbp_solver_info(solver)->problem;
  json_t *summary = summary_create("run", NULL, solver), *names = json_array();
  const json_t *mesh = json_object_get(summary, "mesh");
  for (size_t k = 0; k < totals->count; k++) json_array_append_new(names, json_string(totals->items[k]));
  json_t *identity = json_pack("{s:o, s:O, s:O, s:O, s:o, s:f, s:f}",                           //
                               "operator checksum", operator_checksum(solver_operator(solver)), //
                               "mesh.domain", json_object_get(mesh, "domain"),                  //
                               "mesh.elements", json_object_get(mesh, "elements"),              //
                               "mesh.nodes", json_object_get(mesh, "nodes"),                    //
                               "output.totals", names, "time.dt", problem->dt, "time.cfl", problem->cfl);
  static const char *const as_in_summary[] = {"equation", "parameters", "operator", "form",
                                              "upwind",   "boundary",   "fixed"};
  for (size_t i = 0; i < COUNT(as_in_summary); i++)
    json_object_set(identity, as_in_summary[i], json_object_get(summary, as_in_summary[i]));
  json_object_set_new(identity, "limiter", json_boolean(solver_is_limited(solver)));
  if (solver_film(solver)) json_object_set_new(identity, "film", json_real(*solver_film(solver)));
  json_object_set_new(identity, "signatures", signatures_of(solver));
  json_t *frozen = json_array();
  for (int32_t k = 0; k < solver_scheme(solver)->frozen.count; k++)
    json_array_append_new(frozen, summary_number(frozen_values(solver)[k]));
  json_object_update_new(identity,
                         json_pack("{s:s, s:f, s:s, s:o}", "time.method", dpsbp_solver_method(solver),
                                   "time.tolerance", solver_tolerance(solver), "equation spec",
                                   catalogue_equation_text(solver_equation(solver)), "frozen", frozen));
  json_decref(summary);
  return identity;
}

static void add_json(Text *text, const json_t *value, size_t flags) {
  char *dump = json_dumps(value, JSON_ENCODE_ANY | flags);
  text_add(text, dump ? dump : "missing");
  free(dump);
}

DpsbpStatus identity_describe(Text *text, DpsbpSolver *solver, const Quantities *totals) {
  json_t *identity = identity_of(solver, totals);
  if (!identity) return OUT_OF_MEMORY();
  add_json(text, identity, 0);
  json_decref(identity);
  return text_status(text);
}

/* Describes the first of the keys that differs, if any does. */
static bool differ(const json_t *stored, const json_t *present, const char *const *keys, size_t count,
                   Text *difference) {
  for (size_t i = 0; i < count; i++) {
    const json_t *there = json_object_get(stored, keys[i]), *here = json_object_get(present, keys[i]);
    if (there == here || json_equal(there, here)) continue;
    text_printf(difference, "%s is ", keys[i]);
    add_json(difference, there, JSON_REAL_PRECISION(15));
    text_add(difference, " in the checkpoint and ");
    add_json(difference, here, JSON_REAL_PRECISION(15));
    text_add(difference, " in the case");
    return true;
  }
  return false;
}

/* Version 1 had one method and no limiter, and recorded neither the equation's spec nor the frozen values. */
static void add_defaults(json_t *stored, const json_t *present) {
  json_t *defaults = json_pack("{s:b, s:s, s:O, s:O}", "limiter", false, "time.method", "ssprk54",
                               "time.tolerance", json_object_get(present, "time.tolerance"), "equation spec",
                               json_object_get(present, "equation spec"));
  json_object_update_missing(stored, defaults);
  json_decref(defaults);
}

static const char *string_at(const json_t *object, const char *key) {
  const char *string = json_string_value(json_object_get(object, key));
  return string ? string : "";
}

static const char *rule_of(const json_t *identity) {
  return string_at(json_object_get(identity, "upwind"), "rule");
}

/* A spec can change under the same name. What counts is the scheme that the run has used. */
static DpsbpStatus check_equation(const json_t *stored, const DpsbpSolver *solver) {
  const OpenEquation *present = solver_equation(solver);
  const char *text = string_at(stored, "equation spec"), *name = present->spec->name, *field = NULL;
  if (strcmp(text, catalogue_equation_text(present)) == 0) return DPSBP_OK;
  EquationFile *file = NULL;
  DpsbpStatus status = equation_file_parse("the stored spec", text, present->with, &file);
  int32_t k = 0;
  while (file && k + 1 < file->count && strcmp(file->equations[k].name, name) != 0) k++;
  if (file)
    status = equation_compare(present->spec, &file->equations[k], string_at(stored, "form"), rule_of(stored),
                              &field);
  if (status == DPSBP_OK && field) status = FAIL(DPSBP_BAD_INPUT, "the rate of %s differs", field);
  equation_file_destroy(file);
  if (status == DPSBP_OK) return status;
  return FAIL(
      DPSBP_BAD_INPUT,
      "equation: %s has changed since the checkpoint: %s; restart with the spec that summary.json and the "
      "checkpoint record, or start afresh",
      name, dpsbp_error_message());
}

/* The case gives these values anew. Another number of ranks, or another libm, changes their last bits. */
static DpsbpStatus check_signatures(const json_t *stored, json_t *present) {
  const char *key = NULL;
  const json_t *value = NULL;
  json_object_foreach(json_object_get(present, "signatures"), key, value) {
    const double there = json_number_value(json_object_get(json_object_get(stored, "signatures"), key));
    if (fabs(there - json_number_value(value)) > 1e-11 * there)
      return FAIL(DPSBP_BAD_INPUT,
                  "%s: the values have changed since the checkpoint; put them back, or start a new run whose "
                  "initial is the checkpoint",
                  key);
  }
  return DPSBP_OK;
}

static void adopt_frozen(const json_t *stored, const json_t *present, DpsbpSolver *solver) {
  const json_t *frozen = json_object_get(stored, "frozen");
  const double film = json_number_value(json_object_get(stored, "film"));
  if (film > 0 && solver_film(solver)) *solver_film(solver) = film;
  if (strcmp(string_at(stored, "form"), string_at(present, "form")) != 0 ||
      strcmp(rule_of(stored), rule_of(present)) != 0)
    return;
  for (size_t k = 0; k < json_array_size(frozen) && k < (size_t)solver_scheme(solver)->frozen.count; k++)
    frozen_values(solver)[k] = json_number_value(json_array_get(frozen, k));
}

DpsbpStatus identity_adopt(const char *stored, DpsbpSolver *solver, const Quantities *totals, bool *retuned) {
  json_t *there = json_loads(stored, 0, NULL), *here = identity_of(solver, totals);
  add_defaults(there, here);
  Text difference = {0};
  DpsbpStatus status =
      differ(there, here, fixed_keys, COUNT(fixed_keys), &difference)
          ? FAIL(DPSBP_BAD_INPUT, "%s; restart with the case and the --set options of that run",
                 text_string(&difference))
          : check_equation(there, solver);
  if (status == DPSBP_OK) status = check_signatures(there, here);
  *retuned = status == DPSBP_OK && differ(there, here, tunable_keys, COUNT(tunable_keys), &difference);
  if (*retuned) console_note("note: %s; going on with the case's\n", text_string(&difference));
  if (status == DPSBP_OK) adopt_frozen(there, here, solver);
  text_free(&difference);
  json_decref(there), json_decref(here);
  return status;
}
