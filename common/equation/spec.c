#include "common/equation/spec.h"

#include "common/equation/algebra.h"
#include "common/equation/passes.h"
#include "common/equation/reader.h"
#include "common/kinds.h"
#include "common/names.h"

#include <stdlib.h>
#include <string.h>

static const Expr ZEROS[MOST_FIELDS] = {ZERO};

static DpsbpStatus read_named(const Reader *r, const char *key, ExpressionKind kind, Named *named) {
  const Value function = value_field(r->table, key);
  if (!value_present(function)) return DPSBP_OK;
  Value table;
  int32_t count = 0;
  TRY(reader_call(r, function, NULL, &table));
  TRY(reader_keys(table, named->names, (size_t)(MOST_NAMED - r->spec->optional_fields.count), &count));
  for (int32_t k = 0; k < count; k++) {
    if (named == &r->spec->derived) TRY(reader_check_unused(r, table, named->names[k]));
    TRY(reader_expression(r, value_field(table, named->names[k]), kind, &named->values));
  }
  return DPSBP_OK;
}

static DpsbpStatus read_diagnostics(const Reader *r) {
  EquationSpec *spec = r->spec;
  Value result;
  List entropy = {0};
  TRY(reader_call(r, value_field(r->table, "entropy"), NULL, &result));
  TRY(reader_expression(r, result, POINTWISE, &entropy));
  spec->entropy = entropy.items[0];

  size_t count = (size_t)spec->dimensions;
  TRY(reader_call(r, value_field(r->table, "wave_speeds"), NULL, &result));
  TRY(value_list(result, count, count, &count));
  for (size_t d = 0; d < count; d++)
    TRY(reader_expression(r, value_item(result, d), POINTWISE, &spec->wave_speeds));

  TRY(read_named(r, "derived", ANY_EXPRESSION, &spec->derived));
  for (int32_t k = spec->fields; k < r->q.count; k++) {
    const Node *leaf = &r->q.nodes[k];
    spec->derived.names[spec->derived.values.count] = r->q.names[k];
    list_add(spec->graph, &spec->derived.values, graph_intern(spec->graph, *leaf));
  }
  return read_named(r, "positive", POINTWISE, &spec->positive);
}

/* Without the key, the velocity is what goes by the usual names, if all of them are there. */
static DpsbpStatus read_velocity(const Reader *r) {
  static const char *const usual[] = {"u", "v", "w"};
  EquationSpec *spec = r->spec;
  const char *names[MOST_FIELDS + MOST_NAMED];
  size_t count = 0, which = 0;
  for (int32_t k = 0; k < spec->fields; k++) names[count++] = spec->field_names[k];
  for (int32_t k = 0; k < spec->derived.values.count; k++) names[count++] = spec->derived.names[k];
  const Value list = value_field(r->table, "velocity");
  const size_t dimensions = (size_t)spec->dimensions;
  TRY(value_list(list, dimensions, dimensions, NULL));
  for (size_t d = 0; d < dimensions && d < COUNT(usual); d++) {
    if (value_present(list)) {
      TRY(value_choice(value_item(list, d), names, count, &which));
    } else if (names_find("", usual[d], names, count, &which) != DPSBP_OK) {
      spec->velocity[0] = NULL;
      break;
    }
    spec->velocity[d] = names[which];
  }
  return DPSBP_OK;
}

static DpsbpStatus read_pair_flux(const Reader *r, const List *upwinding, SchemeSpec *scheme) {
  const Value function = value_field(r->table, "pair_flux");
  if (!value_present(function)) return DPSBP_OK;
  if (r->spec->dimensions != 1)
    return VALUE_FAIL(function, "the finite-volume form is for 1D equations; remove the key");
  static const char *const parts[] = {"central", "residual"};
  const Argument arguments[] = {
      {.leaves = &r->q}, {.leaves = &r->across}, {.leaves = &r->p}, {.word = scheme->form}};
  Value result;
  TRY(symbols_call(r->symbols, function, arguments, COUNT(arguments), &result));
  TRY(value_keys(result, parts, COUNT(parts)));
  for (size_t k = 0; k < COUNT(parts); k++)
    TRY(reader_by_field(r, value_field(result, parts[k]), POINTWISE, k == 0 ? NULL : ZEROS,
                        &scheme->pair_flux));

  Graph *graph = r->symbols->graph;
  const List terms = graph_terms(graph, &scheme->rates);
  for (int32_t k = 0; k < terms.count; k++)
    if (op_bias(graph_node(graph, terms.items[k])->op))
      return VALUE_FAIL(function, "the finite-volume form has no Dplus or Dminus; remove the key");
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
  TRY(reader_call(r, form, scheme->form, &result));
  TRY(reader_by_field(r, result, LINEAR_IN_TERMS, NULL, &scheme->rates));
  TRY(reader_call(r, value_field(rules, scheme->rule), scheme->form, &result));
  TRY(reader_by_field(r, result, LINEAR_IN_TERMS, ZEROS, &upwinding));
  r->symbols->frozen = NULL;
  for (int32_t c = 0; c < scheme->rates.count; c++)
    scheme->rates.items[c] = expr_add(r->symbols->graph, scheme->rates.items[c], upwinding.items[c]);
  if (scheme_fluxes(r->spec, scheme).count > MOST_FLUXES)
    return VALUE_FAIL(form,
                      "over %d operands of Dplus and Dminus hold derivatives; add those of a field and a "
                      "direction up into one flux",
                      MOST_FLUXES);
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
  TRY(reader_keys(v->table, v->names, MOST_VARIANTS, &v->count));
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

static DpsbpStatus read_equation(Reader *r) {
  static const char *const keys[] = {
      "name",         "dimensions", "fields",      "parameters", "forms",    "default_form", "rules",
      "default_rule", "entropy",    "wave_speeds", "positive",   "derived",  "pair_flux",    "fixed",
      "optional",     "boundaries", "limiter",     "velocity",   "on_demand"};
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
  TRY(value_boolean(value_field(r->table, "on_demand"), &r->spec->on_demand));
  r->spec->dimensions = 1;
  TRY(value_integer(value_field(r->table, "dimensions"), 1, 3, &r->spec->dimensions));
  r->symbols->dimensions = r->spec->dimensions;
  r->spec->graph = r->symbols->graph;
  TRY(reader_variables(r));
  r->symbols->first_coordinate = r->spec->first_coordinate, r->symbols->uses_coordinates = false;
  r->symbols->first_frozen = equation_first_frozen(r->spec);
  TRY(read_diagnostics(r));
  TRY(read_velocity(r));
  TRY(read_schemes(r));
  TRY(reader_boundaries(r));
  TRY(reader_limiter(r));
  static const char *const coordinates[] = {"x", "y", "z"};
  for (int32_t d = 0; r->symbols->uses_coordinates && d < r->spec->dimensions; d++)
    r->spec->fixed_names[r->spec->fixed++] = coordinates[d];
  return DPSBP_OK;
}

static DpsbpStatus read_file(EquationFile *file, const char *file_name, const char *text, const char *with) {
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
    TRY(read_equation(&(Reader){&file->symbols, with, list ? value_item(root, k) : root,
                                .spec = &file->equations[file->count++]}));
  return DPSBP_OK;
}

DpsbpStatus equation_file_parse(const char *file_name, const char *text, const char *with,
                                EquationFile **file) {
  EquationFile *made = calloc(1, sizeof *made);
  const DpsbpStatus status = made ? read_file(made, file_name, text, with) : OUT_OF_MEMORY();
  *file = status == DPSBP_OK ? made : NULL;
  if (!*file) equation_file_destroy(made);
  return status;
}

DpsbpStatus equation_file_load(const char *path, const char *with, EquationFile **file) {
  Text text = {0};
  *file = NULL;
  DpsbpStatus status = text_read(&text, path);
  if (status == DPSBP_OK) status = equation_file_parse(path, text_string(&text), with, file);
  text_free(&text);
  return status;
}

void equation_file_destroy(EquationFile *file) {
  if (!file) return;
  script_close(file->script);
  graph_destroy(file->symbols.graph);
  free(file);
}
