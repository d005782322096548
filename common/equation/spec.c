#include "common/equation/spec.h"

#include "common/equation/algebra.h"
#include "common/kinds.h"
#include "common/names.h"

#include <stdlib.h>
#include <string.h>

/* One equation under way. Its values stay on the Lua stack, which keeps the strings alive. */
typedef struct {
  Symbols *symbols;
  Value table;
  EquationSpec *spec;
} Reader;

/* Fields and derived fields become the names of columns and variables, beside these. */
static const char *const RESERVED[] = {"x", "y", "time", "entropy"};

static bool contains(const char *const *names, size_t count, const char *name) {
  for (size_t k = 0; k < count; k++)
    if (strcmp(names[k], name) == 0) return true;
  return false;
}

static DpsbpStatus check_name(Value holder, const char *name) {
  if (names_check("key", name) == DPSBP_OK) return DPSBP_OK;
  return VALUE_FAIL(holder, "%s", dpsbp_error_message());
}

static DpsbpStatus check_unused(Value holder, const EquationSpec *spec, const char *name) {
  if (!contains(RESERVED, COUNT(RESERVED), name) && !contains(spec->field_names, (size_t)spec->fields, name))
    return DPSBP_OK;
  return VALUE_FAIL(holder, "\"%s\" is taken, by a field or by x, y, time or entropy; choose another name",
                    name);
}

static DpsbpStatus read_keys(Value table, const char **names, size_t most, int32_t *count) {
  size_t found = 0;
  TRY(value_list_keys(table, names, most, &found));
  for (size_t k = 0; k < found; k++) TRY(check_name(table, names[k]));
  *count = (int32_t)found;
  return DPSBP_OK;
}

static DpsbpStatus read_variables(const Reader *r) {
  EquationSpec *spec = r->spec;
  const Value fields = value_field(r->table, "fields"), parameters = value_field(r->table, "parameters");
  size_t count = 0;
  TRY(value_list(fields, 1, MOST_FIELDS, &count));
  for (size_t c = 0; c < count; c++, spec->fields++) {
    TRY(value_name(value_item(fields, c), &spec->field_names[c]));
    TRY(check_unused(fields, spec, spec->field_names[c]));
  }
  TRY(read_keys(parameters, spec->parameter_names, MOST_PARAMETERS, &spec->parameters));
  for (int32_t k = 0; k < spec->parameters; k++)
    TRY(value_number(value_field(parameters, spec->parameter_names[k]), &spec->defaults[k]));
  return DPSBP_OK;
}

static Leaves field_leaves(const EquationSpec *spec, bool across) {
  return (Leaves){"field", spec->field_names, spec->fields, {OP_INPUT, .role = ROLE_STATE, .across = across}};
}

static Leaves parameter_leaves(const EquationSpec *spec) {
  return (Leaves){
      "parameter", spec->parameter_names, spec->parameters, {OP_PARAMETER, .index = PARAMETER_OWN}};
}

/* function(q, p, form) */
static DpsbpStatus call(const Reader *r, Value function, const char *form, Value *result) {
  const Leaves leaves[] = {field_leaves(r->spec, false), parameter_leaves(r->spec)};
  return symbols_call(r->symbols, function, leaves, 2, form, result);
}

typedef enum { POINTWISE, LINEAR_IN_TERMS, ANY_EXPRESSION } ExpressionKind;

static DpsbpStatus read_expression(const Reader *r, Value value, ExpressionKind kind, List *list) {
  Expr expr = ZERO;
  TRY(symbols_read(r->symbols, value, &expr));
  const Node *node = graph_node(r->symbols->graph, expr);
  if (node->infinite)
    return VALUE_FAIL(value, "this holds a constant that is not finite; look for a division by 0");
  if (kind == POINTWISE && node->has_terms)
    return VALUE_FAIL(value, "this must be pointwise; leave out D and U");
  if (kind == LINEAR_IN_TERMS && node->nonlinear)
    return VALUE_FAIL(value,
                      "a rate must be linear in its D and U terms; multiply them by pointwise values only");
  list_add(r->symbols->graph, list, expr);
  return DPSBP_OK;
}

/* A table with an expression for each field. Unless all are required, one left out is 0. */
static DpsbpStatus read_by_field(const Reader *r, Value table, ExpressionKind kind, bool required,
                                 List *list) {
  TRY(value_keys(table, r->spec->field_names, (size_t)r->spec->fields));
  for (int32_t c = 0; c < r->spec->fields; c++) {
    if (required) TRY(value_require(table, r->spec->field_names[c], "0"));
    const Value value = value_field(table, r->spec->field_names[c]);
    if (value_present(value))
      TRY(read_expression(r, value, kind, list));
    else
      list_add(r->symbols->graph, list, ZERO);
  }
  return DPSBP_OK;
}

static DpsbpStatus read_named(const Reader *r, const char *key, ExpressionKind kind, Named *named) {
  const Value function = value_field(r->table, key);
  if (!value_present(function)) return DPSBP_OK;
  Value table;
  int32_t count = 0;
  TRY(call(r, function, NULL, &table));
  TRY(read_keys(table, named->names, MOST_NAMED, &count));
  for (int32_t k = 0; k < count; k++) {
    if (named == &r->spec->derived) TRY(check_unused(table, r->spec, named->names[k]));
    TRY(read_expression(r, value_field(table, named->names[k]), kind, &named->values));
  }
  return DPSBP_OK;
}

static DpsbpStatus read_diagnostics(const Reader *r) {
  EquationSpec *spec = r->spec;
  Value result;
  List entropy = {0};
  TRY(call(r, value_field(r->table, "entropy"), NULL, &result));
  TRY(read_expression(r, result, POINTWISE, &entropy));
  spec->entropy = entropy.items[0];

  size_t count = (size_t)spec->dimensions;
  TRY(call(r, value_field(r->table, "wave_speeds"), NULL, &result));
  TRY(value_list(result, count, count, &count));
  for (size_t d = 0; d < count; d++)
    TRY(read_expression(r, value_item(result, d), POINTWISE, &spec->wave_speeds));

  TRY(read_named(r, "derived", ANY_EXPRESSION, &spec->derived));
  return read_named(r, "positive", POINTWISE, &spec->positive);
}

static DpsbpStatus read_pair_flux(const Reader *r, const List *upwinding, SchemeSpec *scheme) {
  const Value function = value_field(r->table, "pair_flux");
  if (!value_present(function)) return DPSBP_OK;
  if (r->spec->dimensions != 1)
    return VALUE_FAIL(function, "the finite-volume form is for 1D equations; remove the key");
  static const char *const parts[] = {"central", "residual"};
  const Leaves leaves[] = {field_leaves(r->spec, false), field_leaves(r->spec, true),
                           parameter_leaves(r->spec)};
  Value result;
  TRY(symbols_call(r->symbols, function, leaves, 3, scheme->form, &result));
  TRY(value_keys(result, parts, COUNT(parts)));
  for (size_t k = 0; k < COUNT(parts); k++)
    TRY(read_by_field(r, value_field(result, parts[k]), POINTWISE, k == 0, &scheme->pair_flux));

  Graph *graph = r->symbols->graph;
  for (int32_t c = 0; c < upwinding->count; c++) {
    const Node *term = graph_node(graph, upwinding->items[c]);
    if (term->op != OP_UPWIND && upwinding->items[c] != ZERO)
      return VALUE_FAIL(
          function,
          "rule \"%s\" must give each field one U term and nothing else; change it, or remove pair_flux",
          scheme->rule);
    list_add(graph, &scheme->upwinding, term->arguments[SPEED]);
    list_add(graph, &scheme->upwinding, term->arguments[OPERAND]);
  }
  return DPSBP_OK;
}

static DpsbpStatus read_scheme(const Reader *r, Value forms, Value rules, SchemeSpec *scheme) {
  const Value form = value_field(forms, scheme->form);
  Value result;
  List upwinding = {0};
  r->symbols->frozen = &scheme->frozen;
  TRY(call(r, form, scheme->form, &result));
  TRY(read_by_field(r, result, LINEAR_IN_TERMS, true, &scheme->rates));
  TRY(call(r, value_field(rules, scheme->rule), scheme->form, &result));
  TRY(read_by_field(r, result, LINEAR_IN_TERMS, false, &upwinding));
  r->symbols->frozen = NULL;
  for (int32_t c = 0; c < scheme->rates.count; c++)
    scheme->rates.items[c] = expr_add(r->symbols->graph, scheme->rates.items[c], upwinding.items[c]);
  TRY(read_pair_flux(r, &upwinding, scheme));
  value_release(form);
  return DPSBP_OK;
}

/* The forms or the rules. */
typedef struct {
  Value table;
  const char *names[MOST_VARIANTS];
  int32_t count;
  size_t chosen;
} Variants;

static DpsbpStatus read_variants(const Reader *r, const char *key, const char *default_key, const char *usual,
                                 Variants *v) {
  *v = (Variants){.table = value_field(r->table, key)};
  TRY(read_keys(v->table, v->names, MOST_VARIANTS, &v->count));
  if (v->count == 0) return VALUE_FAIL(v->table, "there is none; add %s = function(q, p) ... end", usual);
  const Value choice = value_field(r->table, default_key);
  if (v->count > 1 && !value_present(choice) &&
      names_find(key, usual, v->names, (size_t)v->count, &v->chosen) != DPSBP_OK)
    return VALUE_FAIL(v->table, "none is named \"%s\", so name the default: add %s = \"%s\"", usual,
                      default_key, v->names[0]);
  return value_choice(choice, v->names, (size_t)v->count, &v->chosen);
}

static DpsbpStatus read_schemes(const Reader *r) {
  Variants forms, rules;
  TRY(read_variants(r, "forms", "default_form", "split", &forms));
  TRY(read_variants(r, "rules", "default_rule", "wave", &rules));
  for (size_t f = 0; f < (size_t)forms.count; f++)
    for (size_t k = 0; k < (size_t)rules.count; k++) {
      SchemeSpec *scheme = &r->spec->schemes[r->spec->scheme_count++];
      scheme->form = forms.names[f], scheme->rule = rules.names[k];
      scheme->is_default = f == forms.chosen && k == rules.chosen;
      TRY(read_scheme(r, forms.table, rules.table, scheme));
    }
  return DPSBP_OK;
}

static DpsbpStatus read_equation(const Reader *r) {
  static const char *const keys[] = {
      "name",         "dimensions", "fields",      "parameters", "forms",   "default_form", "rules",
      "default_rule", "entropy",    "wave_speeds", "positive",   "derived", "pair_flux"};
  static const char *const required[][2] = {
      {"name", "\"mine\""},
      {"fields", "{ \"u\" }"},
      {"forms", "{ flux = function(q, p) return { u = -D(q.u) } end }"},
      {"rules", "{ wave = function(q, p) return { u = U(1, q.u) } end }"},
      {"entropy", "function(q, p) return q.u ^ 2 / 2 end"},
      {"wave_speeds", "function(q, p) return { 1 } end"}};
  TRY(value_keys(r->table, keys, COUNT(keys)));
  for (size_t k = 0; k < COUNT(required); k++) TRY(value_require(r->table, required[k][0], required[k][1]));
  TRY(value_name(value_field(r->table, "name"), &r->spec->name));
  r->spec->dimensions = 1;
  TRY(value_integer(value_field(r->table, "dimensions"), 1, 2, &r->spec->dimensions));
  r->symbols->dimensions = r->spec->dimensions;
  r->spec->graph = r->symbols->graph;
  TRY(read_variables(r));
  r->symbols->first_frozen = equation_first_frozen(r->spec);
  TRY(read_diagnostics(r));
  return read_schemes(r);
}

static DpsbpStatus read_file(EquationFile *file, const char *file_name, const char *text) {
  Value root;
  TRY(graph_create(&file->symbols.graph));
  TRY(script_open(&file->script));
  TRY(symbols_install(file->script, &file->symbols));
  TRY(script_run_text(file->script, file_name, text, &root));
  TRY(kind_require(root, KIND_EQUATION));
  const bool list = value_present(value_item(root, 0));
  size_t count = 1;
  if (list) TRY(value_list(root, 1, MOST_EQUATIONS, &count));
  for (size_t k = 0; k < count; k++)
    TRY(read_equation(
        &(Reader){&file->symbols, list ? value_item(root, k) : root, &file->equations[file->count++]}));
  return DPSBP_OK;
}

DpsbpStatus equation_file_parse(const char *file_name, const char *text, EquationFile **file) {
  EquationFile *made = calloc(1, sizeof *made);
  const DpsbpStatus status = made ? read_file(made, file_name, text) : OUT_OF_MEMORY();
  *file = status == DPSBP_OK ? made : NULL;
  if (!*file) equation_file_destroy(made);
  return status;
}

DpsbpStatus equation_file_load(const char *path, EquationFile **file) {
  Text text = {0};
  *file = NULL;
  DpsbpStatus status = text_read(&text, path);
  if (status == DPSBP_OK) status = equation_file_parse(path, text_string(&text), file);
  text_free(&text);
  return status;
}

void equation_file_destroy(EquationFile *file) {
  if (!file) return;
  script_close(file->script);
  graph_destroy(file->symbols.graph);
  free(file);
}

DpsbpStatus equation_find_scheme(const EquationSpec *spec, const char *form, const char *rule,
                                 const SchemeSpec **scheme) {
  const char *forms[MOST_VARIANTS], *rules[MOST_VARIANTS];
  size_t form_count = 0, rule_count = 0, form_index = 0, rule_index = 0;
  for (const SchemeSpec *s = spec->schemes; s < spec->schemes + spec->scheme_count; s++) {
    if (strcmp(s->rule, spec->schemes->rule) == 0) forms[form_count++] = s->form;
    if (strcmp(s->form, spec->schemes->form) == 0) rules[rule_count++] = s->rule;
    if (s->is_default) form = form ? form : s->form, rule = rule ? rule : s->rule;
  }
  if (names_find("form", form, forms, form_count, &form_index) != DPSBP_OK)
    return FAIL(DPSBP_BAD_INPUT, "form: %s", dpsbp_error_message());
  if (names_find("rule", rule, rules, rule_count, &rule_index) != DPSBP_OK)
    return FAIL(DPSBP_BAD_INPUT, "upwind.rule: %s", dpsbp_error_message());
  *scheme = &spec->schemes[form_index * rule_count + rule_index];
  return DPSBP_OK;
}
