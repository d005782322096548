/* The kinds of boundary: those that any equation has, and those that its spec defines. */
#include "common/equation/reader.h"

#include <math.h>
#include <string.h>

static Node given_value(int32_t k) { return (Node){OP_INPUT, .role = ROLE_LOCAL, .index = k}; }

/* Each has a value for each field. The first three differ in where a case gets the outer state; no viscous
 * flux crosses an open side. */
static void add_general_kinds(EquationSpec *spec) {
  static const char *const names[] = {[BOUNDARY_STATE] = "state",
                                      [BOUNDARY_EXACT] = "exact",
                                      [BOUNDARY_OPEN] = "open",
                                      [BOUNDARY_FLUX] = "flux"};
  for (size_t k = 0; k < COUNT(names); k++) {
    BoundarySpec *kind = &spec->boundaries[spec->boundary_count++];
    *kind = (BoundarySpec){names[k], .values = spec->fields};
    for (int32_t c = 0; c < spec->fields; c++) {
      const Expr given = graph_intern(spec->graph, given_value(c)),
                 inner = graph_input(spec->graph, ROLE_STATE, c);
      kind->value_names[c] = spec->field_names[c], kind->defaults[c] = NAN;
      for (int32_t side = 0; side < 2 * spec->dimensions; side++) {
        kind->outer[side][c] = k == BOUNDARY_FLUX ? inner : given;
        kind->value[side][c] = k < BOUNDARY_OPEN ? given : inner;
        kind->inflow[side][c] = k < BOUNDARY_OPEN    ? graph_input(spec->graph, ROLE_FLUX, c)
                                : k == BOUNDARY_FLUX ? given
                                                     : ZERO;
      }
    }
  }
}

static DpsbpStatus read_values(Value values, BoundarySpec *kind, Leaves *given) {
  size_t count = 0;
  TRY(value_list(values, 0, MOST_FIELDS, &count));
  for (size_t k = 0; k < count; k++) {
    TRY(value_name(value_item(values, k), &kind->value_names[k]));
    bool taken = strcmp(kind->value_names[k], "kind") == 0;
    for (size_t other = 0; other < k; other++)
      taken |= strcmp(given->names[other], kind->value_names[k]) == 0;
    if (taken) return VALUE_FAIL(values, "\"%s\" is taken; choose another name", kind->value_names[k]);
    leaves_add(given, kind->value_names[k], given_value(kind->values++));
  }
  return DPSBP_OK;
}

/* A field that the function leaves out, or all if there is none, stay as they are in `results`. */
static DpsbpStatus read_formulas(const Reader *r, Value function, const Argument arguments[6],
                                 Expr *results) {
  if (!value_present(function)) return DPSBP_OK;
  Value result;
  List list = {0};
  TRY(symbols_call(r->symbols, function, arguments, 6, &result));
  if (value_type(result) != LUA_TTABLE)
    return VALUE_FAIL(function, "it returns no table; return the fields that differ, by name");
  TRY(reader_by_field(r, result, POINTWISE, results, &list));
  memcpy(results, list.items, (size_t)r->spec->fields * sizeof *results);
  value_release(function);
  return DPSBP_OK;
}

static DpsbpStatus read_side(const Reader *r, Value table, const Leaves *given, int32_t side,
                             BoundarySpec *kind) {
  const EquationSpec *spec = r->spec;
  const bool has_value = value_present(value_field(table, "value"));
  Leaves entering = {.what = "field"};
  for (int32_t c = 0; c < spec->fields; c++) {
    leaves_add(&entering, spec->field_names[c], (Node){OP_INPUT, .role = ROLE_FLUX, .index = c});
    kind->outer[side][c] = kind->value[side][c] = graph_input(spec->graph, ROLE_STATE, c);
    kind->inflow[side][c] = has_value ? graph_input(spec->graph, ROLE_FLUX, c) : ZERO;
  }
  Argument arguments[6] = {{.leaves = &r->q},
                           {.leaves = &r->p},
                           {.integer = side / 2 + 1},
                           {.integer = side % 2 ? 1 : -1},
                           {.leaves = given}};
  TRY(read_formulas(r, value_field(table, "outer"), arguments, kind->outer[side]));
  TRY(read_formulas(r, value_field(table, "value"), arguments, kind->value[side]));
  arguments[5].leaves = &entering;
  return read_formulas(r, value_field(table, "flux"), arguments, kind->inflow[side]);
}

static DpsbpStatus read_kind(const Reader *r, Value table, BoundarySpec *kind) {
  static const char *const keys[] = {"outer", "value", "flux", "values", "defaults", "mirror"};
  Leaves given = {.what = "value"};
  TRY(value_keys(table, keys, COUNT(keys)));
  if (!value_present(value_field(table, "value")) && !value_present(value_field(table, "flux")))
    TRY(value_require(table, "outer", "function(q, p, d, n, given) return { ... } end"));
  TRY(value_boolean(value_field(table, "mirror"), &kind->mirror));
  TRY(read_values(value_field(table, "values"), kind, &given));
  const Value defaults = value_field(table, "defaults");
  TRY(value_keys(defaults, kind->value_names, (size_t)kind->values));
  for (int32_t k = 0; k < kind->values; k++) {
    kind->defaults[k] = NAN;
    TRY(value_number(value_field(defaults, kind->value_names[k]), &kind->defaults[k]));
  }
  for (int32_t side = 0; side < 2 * r->spec->dimensions; side++) TRY(read_side(r, table, &given, side, kind));
  return DPSBP_OK;
}

DpsbpStatus reader_boundaries(const Reader *r) {
  EquationSpec *spec = r->spec;
  const Value table = value_field(r->table, "boundaries");
  const char *names[MOST_BOUNDARY_KINDS];
  int32_t count = 0;
  add_general_kinds(spec);
  TRY(reader_keys(table, names, MOST_BOUNDARY_KINDS - BOUNDARY_OWN, &count));
  for (int32_t k = 0; k < count; k++) {
    bool taken = strcmp(names[k], "periodic") == 0;
    for (int32_t other = 0; other < BOUNDARY_OWN; other++)
      taken |= strcmp(names[k], spec->boundaries[other].name) == 0;
    if (taken) return VALUE_FAIL(table, "every equation has the kind \"%s\"; choose another name", names[k]);
    BoundarySpec *kind = &spec->boundaries[spec->boundary_count++];
    kind->name = names[k];
    TRY(read_kind(r, value_field(table, names[k]), kind));
  }
  return DPSBP_OK;
}
