/* An equation for the runtime: its formulas as the plain path evaluates them, and the tables that name them.
 */
#include "generator/emit/pieces.h"

#include "generator/equation/algebra.h"
#include "generator/equation/calculus.h"

#include <stdio.h>

/* The function OWNER_PART, from the inputs and then `terms` to the outputs. */
static DpsbpStatus write_pointwise(Text *out, const Context *c, const char *owner, const char *part,
                                   int32_t inputs, const List *terms, const List *outputs) {
  Slots slots = {0};
  text_printf(slot(&slots, "name"), "%s_%s", owner, part);
  context_begin(c);
  context_bind_inputs(c, 0, inputs, "q", "in", " * stride");
  for (int32_t k = 0; k < terms->count; k++)
    print_bind(c->printer, terms->items[k], NULL, NULL, "in[%d * stride]", inputs + k);
  for (int32_t k = 0; k < outputs->count; k++)
    print_statement(c->printer, outputs->items[k], "out[%d * stride] =", k);
  print_end(c->printer, slot(&slots, "body"));
  return template_finish(out, "pointwise.c.in", &slots);
}

static void list_terms(Text *text, Graph *graph, const List *terms, List *values) {
  for (int32_t k = 0; k < terms->count; k++) {
    const Node *term = graph_node(graph, terms->items[k]);
    int32_t positions[] = {-1, -1, -1, -1};
    for (int32_t a = 0; a < op_arity(term->op); a++)
      positions[a] = list_include(graph, values, term->arguments[a]);
    text_printf(text, "%s{%d, %d, %d, %d}", k ? ", " : "(const Term[]){", term->index, positions[OPERAND],
                positions[SPEED], positions[WEIGHT]);
  }
  text_add(text, terms->count ? "}" : "NULL");
}

/* The Formula OWNER_PART. */
static DpsbpStatus write_formula(Text *out, const Context *c, const char *owner, const char *part,
                                 int32_t inputs, const List *outputs) {
  const List terms = graph_terms(c->graph, outputs), none = {0};
  List values = {0};
  Slots slots = {0};
  Text *name = slot(&slots, "name");
  text_printf(name, "%s_%s", owner, part);
  list_terms(slot(&slots, "terms"), c->graph, &terms, &values);
  text_printf(slot(&slots, "sizes"), "%d, %d, %d, %d", inputs, values.count, terms.count, outputs->count);
  text_printf(slot(&slots, "evaluate"), terms.count ? "%s_evaluate" : "NULL", text_string(name));
  DpsbpStatus status = write_pointwise(out, c, text_string(name), "combine", inputs, &terms, outputs);
  if (status == DPSBP_OK && terms.count)
    status = write_pointwise(out, c, text_string(name), "evaluate", inputs, &none, &values);
  if (status == DPSBP_OK) status = template_fill(out, "formula.c.in", &slots);
  slots_free(&slots);
  return status;
}

static List largest_upwind_speed(Graph *graph, const List *rates) {
  const List terms = graph_terms(graph, rates);
  Expr largest = ZERO;
  for (int32_t k = 0; k < terms.count; k++) {
    const Node *term = graph_node(graph, terms.items[k]);
    if (term->op == OP_UPWIND) largest = expr_max(graph, largest, term->arguments[SPEED]);
  }
  return (List){1, {largest}};
}

static DpsbpStatus write_scheme(Text *out, const Context *c, const SchemeSpec *scheme, const char *name,
                                Text *entry) {
  const int32_t fields = c->spec->fields;
  const List tangents = context_tangents(c, &scheme->rates),
             speed = largest_upwind_speed(c->graph, &scheme->rates);
  TRY(write_formula(out, c, name, "rate", fields, &scheme->rates));
  TRY(write_formula(out, c, name, "tangent", 2 * fields, &tangents));
  TRY(write_formula(out, c, name, "speed", fields, &speed));
  TRY(write_formula(out, c, name, "frozen", fields, &scheme->frozen));
  text_printf(entry, "{\"%s\", \"%s\",\n &%s_rate, &%s_tangent,\n &%s_speed, &%s_frozen,\n ", scheme->form,
              scheme->rule, name, name, name, name);
  text_printf(entry, scheme->pair_flux.count ? "%s_pair_flux, %s_upwinding},\n" : "NULL, NULL},\n", name,
              name);
  if (scheme->pair_flux.count == 0) return DPSBP_OK;
  TRY(write_pointwise(out, c, name, "pair_flux", 2 * fields, &(List){0}, &scheme->pair_flux));
  return write_pointwise(out, c, name, "upwinding", fields, &(List){0}, &scheme->upwinding);
}

static DpsbpStatus write_schemes(Text *out, const Context *c, Slots *slots) {
  DpsbpStatus status = DPSBP_OK;
  for (int32_t k = 0; status == DPSBP_OK && k < c->spec->scheme_count; k++) {
    const SchemeSpec *scheme = &c->spec->schemes[k];
    Text name = {0};
    context_scheme_name(c->spec, k, &name);
    status = write_scheme(out, c, scheme, text_string(&name), slot(slots, "schemes"));
    text_free(&name);
    if (!scheme->is_default) continue;
    text_add(slot(slots, "form"), scheme->form);
    text_add(slot(slots, "rule"), scheme->rule);
  }
  return status;
}

static DpsbpStatus write_diagnostics(Text *out, const Context *c, const char *name, Text *derived) {
  const EquationSpec *spec = c->spec;
  List variables = {0};
  for (int32_t k = 0; k < spec->fields; k++)
    list_add(c->graph, &variables, expr_partial(c->graph, spec->entropy, k));
  TRY(write_formula(out, c, name, "entropy", spec->fields, &(List){1, {spec->entropy}}));
  TRY(write_formula(out, c, name, "entropy_variables", spec->fields, &variables));
  TRY(write_formula(out, c, name, "wave_speeds", spec->fields, &spec->wave_speeds));
  TRY(write_formula(out, c, name, "positive", spec->fields, &spec->positive.values));
  for (int32_t k = 0; k < spec->derived.values.count; k++) {
    char part[32];
    snprintf(part, sizeof part, "derived%d", k);
    TRY(write_formula(out, c, name, part, spec->fields, &(List){1, {spec->derived.values.items[k]}}));
    text_printf(derived, "&%s_%s, ", name, part);
  }
  return DPSBP_OK;
}

/* The lists of the template end with an entry of their own. */
static void list_names(Text *text, const char *const *names, int32_t count) {
  for (int32_t k = 0; k < count; k++) text_printf(text, "%s\"%s\",", k ? " " : "", names[k]);
}

static void describe(Slots *slots, const EquationSpec *spec) {
  text_add(slot(slots, "name"), spec->name);
  print_identifier(slot(slots, "equation"), spec->name);
  slot_integer(slots, "dimensions", spec->dimensions);
  slot_integer(slots, "fields", spec->fields);
  slot_integer(slots, "parameters", spec->parameters);
  slot_integer(slots, "derived", spec->derived.values.count);
  slot_integer(slots, "count", spec->scheme_count);
  list_names(slot(slots, "fieldnames"), spec->field_names, spec->fields);
  list_names(slot(slots, "derivednames"), spec->derived.names, spec->derived.values.count);
  list_names(slot(slots, "positivenames"), spec->positive.names, spec->positive.values.count);
  Text *defaults = slot(slots, "defaults");
  for (int32_t k = 0; k < spec->parameters; k++) {
    text_printf(defaults, "%s{\"%s\", ", k ? " " : "", spec->parameter_names[k]);
    print_literal(defaults, spec->defaults[k]);
    text_add(defaults, "},");
  }
}

DpsbpStatus emit_equation_tables(Text *out, const Context *c) {
  Slots slots = {0};
  describe(&slots, c->spec);
  DpsbpStatus status =
      write_diagnostics(out, c, text_string(slot(&slots, "equation")), slot(&slots, "formulas"));
  if (status == DPSBP_OK) status = write_schemes(out, c, &slots);
  if (status == DPSBP_OK) status = template_fill(out, "equation.c.in", &slots);
  slots_free(&slots);
  return status;
}
