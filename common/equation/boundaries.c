/* The kinds of boundary: those that any equation has, and those that its spec defines. */
#include "common/equation/reader.h"

#include <string.h>

static Node given_value(int32_t k) { return (Node){OP_INPUT, .role = ROLE_LOCAL, .index = k}; }

/* The outer state is given, field by field. The kinds differ only in where a case gets it. */
static void add_general_kinds(EquationSpec *spec) {
  static const char *const names[] = {
      [BOUNDARY_STATE] = "state", [BOUNDARY_EXACT] = "exact", [BOUNDARY_OPEN] = "open"};
  for (size_t k = 0; k < COUNT(names); k++) {
    BoundarySpec *kind = &spec->boundaries[spec->boundary_count++];
    *kind = (BoundarySpec){names[k], .values = spec->fields};
    for (int32_t c = 0; c < spec->fields; c++) {
      kind->value_names[c] = spec->field_names[c];
      for (int32_t side = 0; side < 2 * spec->dimensions; side++)
        kind->outer[side][c] = graph_intern(spec->graph, given_value(c));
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

static DpsbpStatus read_kind(const Reader *r, Value table, BoundarySpec *kind) {
  static const char *const keys[] = {"outer", "values", "mirror"};
  const EquationSpec *spec = r->spec;
  Leaves given = {.what = "value"};
  Expr inner[MOST_FIELDS];
  for (int32_t c = 0; c < spec->fields; c++) inner[c] = graph_input(spec->graph, ROLE_STATE, c);
  TRY(value_keys(table, keys, COUNT(keys)));
  TRY(value_require(table, "outer", "function(q, p, d, n, given) return { ... } end"));
  TRY(value_boolean(value_field(table, "mirror"), &kind->mirror));
  TRY(read_values(value_field(table, "values"), kind, &given));
  for (int32_t side = 0; side < 2 * spec->dimensions; side++) {
    const Argument arguments[] = {{.leaves = &r->q},
                                  {.leaves = &r->p},
                                  {.integer = side / 2 + 1},
                                  {.integer = side % 2 ? 1 : -1},
                                  {.leaves = &given}};
    const Value function = value_field(table, "outer");
    Value result;
    List outer = {0};
    TRY(symbols_call(r->symbols, function, arguments, COUNT(arguments), &result));
    if (value_type(result) != LUA_TTABLE)
      return VALUE_FAIL(function, "it returns no table; return the fields that differ outside, by name");
    TRY(reader_by_field(r, result, POINTWISE, inner, &outer));
    memcpy(kind->outer[side], outer.items, (size_t)spec->fields * sizeof *outer.items);
    value_release(function);
  }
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
