#include "common/equation/reader.h"

#include "common/names.h"

#include <string.h>

/* Fields and derived fields become the names of columns and variables, beside these; the last only in 3D. */
static const char *const RESERVED[] = {"x", "y", "time", "entropy", "z"};

static bool contains(const char *const *names, size_t count, const char *name) {
  for (size_t k = 0; k < count; k++)
    if (strcmp(names[k], name) == 0) return true;
  return false;
}

DpsbpStatus reader_check_unused(const Reader *r, Value holder, const char *name) {
  const bool solid = r->spec->dimensions == 3;
  if (!contains(RESERVED, COUNT(RESERVED) - !solid, name) && !contains(r->q.names, (size_t)r->q.count, name))
    return DPSBP_OK;
  return VALUE_FAIL(holder, "\"%s\" is taken, by a field or by x, y, %stime or entropy; choose another name",
                    name, solid ? "z, " : "");
}

DpsbpStatus reader_keys(Value table, const char **names, size_t most, int32_t *count) {
  size_t found = 0;
  TRY(value_list_keys(table, names, most, &found));
  for (size_t k = 0; k < found; k++)
    if (names_check("key", names[k]) != DPSBP_OK) return VALUE_FAIL(table, "%s", dpsbp_error_message());
  *count = (int32_t)found;
  return DPSBP_OK;
}

static DpsbpStatus read_defaults(Value table, const char **names, double *defaults, size_t most,
                                 int32_t *count) {
  TRY(reader_keys(table, names, most, count));
  for (int32_t k = 0; k < *count; k++) TRY(value_number(value_field(table, names[k]), &defaults[k]));
  return DPSBP_OK;
}

static bool is_listed(const char *list, const char *name) {
  for (size_t length = 0; list && *list; list += length + (list[length] == ',')) {
    length = strcspn(list, ",");
    if (length == strlen(name) && strncmp(list, name, length) == 0) return true;
  }
  return false;
}

static void add_field(Reader *r, const char *name, Node node) {
  leaves_add(&r->q, name, node);
  node.across = node.op == OP_INPUT;
  leaves_add(&r->across, name, node);
}

static DpsbpStatus read_fields(Reader *r) {
  EquationSpec *spec = r->spec;
  Optional *given = &spec->optional_fields;
  const Value fields = value_field(r->table, "fields"), fixed = value_field(r->table, "fixed");
  size_t count = 0;
  TRY(value_list(fields, 1, MOST_FIELDS, &count));
  for (size_t c = 0; c < count; c++) {
    TRY(value_name(value_item(fields, c), &spec->field_names[c]));
    TRY(reader_check_unused(r, fields, spec->field_names[c]));
    add_field(r, spec->field_names[c], (Node){OP_INPUT, .role = ROLE_STATE, .index = spec->fields++});
  }
  TRY(read_defaults(fixed, given->names, given->defaults, MOST_OPTIONAL, &given->count));
  for (int32_t k = 0; k < given->count; k++) {
    TRY(reader_check_unused(r, fixed, given->names[k]));
    Node node = {OP_CONSTANT, .value = given->defaults[k] + 0.0};
    if (is_listed(r->with, given->names[k])) {
      spec->fixed_names[spec->fixed] = given->names[k];
      node = (Node){OP_INPUT, .role = ROLE_FIXED, .index = spec->fixed++};
    }
    add_field(r, given->names[k], node);
  }
  spec->first_coordinate = spec->fixed;
  return DPSBP_OK;
}

static DpsbpStatus read_parameters(Reader *r) {
  EquationSpec *spec = r->spec;
  Optional *optional = &spec->optional_parameters;
  const Value table = value_field(r->table, "optional");
  TRY(read_defaults(table, optional->names, optional->defaults, MOST_OPTIONAL, &optional->count));
  TRY(read_defaults(value_field(r->table, "parameters"), spec->parameter_names, spec->defaults,
                    (size_t)(MOST_PARAMETERS - optional->count), &spec->parameters));
  for (int32_t k = 0; k < spec->parameters; k++)
    leaves_add(&r->p, spec->parameter_names[k], (Node){OP_PARAMETER, .index = PARAMETER_OWN + k});
  for (int32_t k = 0; k < optional->count; k++) {
    const char *name = optional->names[k];
    if (contains(r->p.names, (size_t)r->p.count, name) || contains(r->q.names, (size_t)r->q.count, name))
      return VALUE_FAIL(table, "\"%s\" is taken, by a parameter or a field; choose another name", name);
    Node node = {OP_CONSTANT, .value = optional->defaults[k] + 0.0};
    if (is_listed(r->with, name)) {
      spec->parameter_names[spec->parameters] = name, spec->defaults[spec->parameters] = node.value;
      node = (Node){OP_PARAMETER, .index = PARAMETER_OWN + spec->parameters++};
    }
    leaves_add(&r->p, name, node);
  }
  return DPSBP_OK;
}

DpsbpStatus reader_variables(Reader *r) {
  r->q = r->across = (Leaves){"field", .has_coordinates = true};
  r->p = (Leaves){.what = "parameter"};
  TRY(read_fields(r));
  return read_parameters(r);
}

DpsbpStatus reader_call(const Reader *r, Value function, const char *form, Value *result) {
  const Argument arguments[] = {{.leaves = &r->q}, {.leaves = &r->p}, {.word = form}};
  return symbols_call(r->symbols, function, arguments, COUNT(arguments), result);
}

DpsbpStatus reader_expression(const Reader *r, Value value, ExpressionKind kind, List *list) {
  Expr expr = ZERO;
  TRY(symbols_read(r->symbols, value, &expr));
  const Node *node = graph_node(r->symbols->graph, expr);
  if (node->infinite)
    return VALUE_FAIL(value, "this holds a constant that is not finite; look for a division by 0");
  if (kind == POINTWISE && node->has_terms)
    return VALUE_FAIL(value, "this must be pointwise; leave out D and U");
  if (kind == ANY_EXPRESSION && node->has_fluxes)
    return VALUE_FAIL(value, "only a rate may hold second derivatives; use first ones");
  if (kind == LINEAR_IN_TERMS && node->nonlinear)
    return VALUE_FAIL(value,
                      "a rate must be linear in its D and U terms; multiply them by pointwise values only");
  list_add(r->symbols->graph, list, expr);
  return DPSBP_OK;
}

DpsbpStatus reader_by_field(const Reader *r, Value table, ExpressionKind kind, const Expr *defaults,
                            List *list) {
  TRY(value_keys(table, r->spec->field_names, (size_t)r->spec->fields));
  for (int32_t c = 0; c < r->spec->fields; c++) {
    if (!defaults) TRY(value_require(table, r->spec->field_names[c], "0"));
    const Value value = value_field(table, r->spec->field_names[c]);
    if (!defaults || value_present(value))
      TRY(reader_expression(r, value, kind, list));
    else
      list_add(r->symbols->graph, list, defaults[c]);
  }
  return DPSBP_OK;
}
