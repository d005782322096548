/* A scheme's plan as inline functions on vectors, which each operator's kernels are built around. */
#include "generator/emit/pieces.h"

#include "common/equation/algebra.h"
#include "common/equation/passes.h"
#include "common/equation/sensing.h"

#include <stdlib.h>

typedef struct {
  const Context *c;
  const Plan *plan;
  List inputs;
  Slots *slots;
  Cost cost;
} Writer;

/* Starts a block that has the first `known` values at hand. */
static void begin(const Writer *w, int32_t known) {
  context_begin(w->c);
  context_bind_inputs(w->c, &w->inputs, "q", "w");
  for (int32_t k = w->plan->inputs; k < known; k++)
    print_bind(w->c->printer, w->plan->values.items[k], NULL, NULL, "w[%d]", k);
}

static void end(Writer *w, const char *name, bool counted) {
  const Cost cost = print_end(w->c->printer, slot(w->slots, name));
  if (!counted) return;
  w->cost.flops += cost.flops;
  w->cost.divisions += cost.divisions;
}

static void assign(const Writer *w, const char *array, const List *list, int32_t first, int32_t last) {
  for (int32_t k = first; k < last; k++) print_statement(w->c->printer, list->items[k], "%s[%d] =", array, k);
}

static void add_to_rates(const Writer *w, const List *gains) {
  for (int32_t k = 0; k < gains->count; k++)
    if (gains->items[k] != ZERO) print_statement(w->c->printer, gains->items[k], "rate[%d] +=", k);
}

static void bind_input(const Writer *w, int32_t input, const char *name) {
  print_bind(w->c->printer, graph_input(w->c->graph, ROLE_LOCAL, input), NULL, NULL, "%s", name);
}

static void write_node(Writer *w) {
  const Plan *plan = w->plan;
  begin(w, plan->inputs);
  assign(w, "w", &plan->values, plan->inputs, plan->kept);
  end(w, "keep", false);
  begin(w, plan->kept);
  assign(w, "w", &plan->values, plan->kept, plan->values.count);
  end(w, "recall", false);
  begin(w, plan->kept);
  assign(w, "speed", &plan->speeds, 0, plan->speeds.count);
  end(w, "speedsbody", false);
  begin(w, plan->kept);
  assign(w, "rate", &plan->source, 0, plan->source.count);
  end(w, "source", true);

  /* The first three count as one block, since they share subexpressions. */
  begin(w, plan->inputs);
  assign(w, "w", &plan->values, plan->inputs, plan->values.count);
  assign(w, "speed", &plan->speeds, 0, plan->speeds.count);
  end(w, "unprinted", true);
}

/* Ends a block as one case of a switch on the direction. */
static DpsbpStatus end_direction(Writer *w, const char *name, int32_t d, bool counted) {
  text_clear(slot(w->slots, "body"));
  end(w, "body", counted);
  Slots slots = {.outer = w->slots};
  slot_integer(&slots, "direction", d);
  return template_finish(slot(w->slots, name), "direction.h.in", &slots);
}

static void list_terms(const Writer *w, int32_t d) {
  const Plan *plan = w->plan;
  static const char *const kinds[] = {"D", "PLUS", "MINUS", "U"};
  Text *table = slot(w->slots, "termtable");
  text_printf(slot(w->slots, "counts"), "%s%d", d ? ", " : "", plan->terms[d].count);
  text_add(table, plan->terms[d].count ? "{" : "{{0}");
  for (int32_t k = 0; k < plan->terms[d].count; k++) {
    const Expr term = plan->terms[d].items[k];
    const Node *node = graph_node(w->c->graph, term);
    const bool upwind = node->op == OP_UPWIND;
    text_printf(table, "%s{TERM_%s, %d, %d}",
                k == 0  ? ""
                : k % 6 ? ", "
                        : ",\n ",
                kinds[node->op - OP_DERIVATIVE], list_find(&plan->values, node->arguments[OPERAND]),
                upwind ? plan_speed_of(w->c->graph, plan, term) : 0);
  }
  text_add(table, "},\n");
}

static DpsbpStatus write_direction(Writer *w, int32_t d) {
  const Plan *plan = w->plan;
  list_terms(w, d);
  begin(w, plan->values.count);
  bind_input(w, INPUT_SCALE, "scale");
  for (int32_t k = 0; k < plan->terms[d].count; k++)
    print_bind(w->c->printer, plan->terms[d].items[k], NULL, NULL, "term[%d]", k);
  add_to_rates(w, &plan->volume[d]);
  TRY(end_direction(w, "volume", d, true));

  begin(w, plan->values.count);
  for (int32_t k = 0; k < plan->speeds.count; k++)
    print_bind(w->c->printer, plan->speeds.items[k], NULL, NULL, "speed[%d]", k);
  context_bind_inputs(w->c, &plan->across.to, "other", "other");
  bind_input(w, INPUT_CENTRAL, "central");
  bind_input(w, INPUT_UPWIND, "upwind");
  add_to_rates(w, &plan->face[d]);
  return end_direction(w, "face", d, false);
}

DpsbpStatus emit_inspection(Text *out, const Context *c) {
  const EquationSpec *spec = c->spec;
  Expr margin = graph_constant(c->graph, 1);
  for (int32_t k = 0; k < spec->positive.values.count; k++) {
    const Expr value = spec->positive.values.items[k];
    if (graph_node(c->graph, value)->varies) margin = expr_pick(c->graph, value, ZERO, margin, ZERO);
  }
  Slots slots = {0};
  Writer w = {.c = c, .plan = &(Plan){0}, .inputs = equation_inputs(spec, false), .slots = &slots};
  begin(&w, 0);
  print_statement(c->printer, margin, "return");
  end(&w, "margin", false);
  begin(&w, 0);
  assign(&w, "speed", &spec->wave_speeds, 0, spec->dimensions);
  end(&w, "speedsbody", false);
  const Sensing sensing = equation_sensing(spec);
  begin(&w, 0);
  assign(&w, "value", &sensing.values, 0, sensing.values.count);
  assign(&w, "scale", &sensing.scales, 0, sensing.scales.count);
  end(&w, "sensedbody", false);
  slot_integer(&slots, "sensed", sensing.values.count);
  text_add(slot(&slots, "name"), spec->name);
  print_identifier(slot(&slots, "equation"), spec->name);
  slot_integer(&slots, "dimensions", spec->dimensions);
  slot_integer(&slots, "fields", spec->fields);
  slot_integer(&slots, "fixed", spec->fixed);
  slot_integer(&slots, "parameters", equation_first_frozen(spec));
  return template_finish(out, "inspect.h.in", &slots);
}

static void measure(const Graph *graph, const Plan *plan, Shape *shape) {
  shape->inputs = plan->inputs, shape->kept = plan->kept, shape->values = plan->values.count;
  shape->speeds = plan->speeds.count, shape->outputs = plan->source.count;
  for (const List *terms = plan->terms; terms < plan->terms + plan->dimensions; terms++) {
    for (int32_t k = 0; k < terms->count; k++) {
      const Op op = graph_node(graph, terms->items[k])->op;
      shape->derivatives += op != OP_UPWIND, shape->dissipations += op != OP_DERIVATIVE;
    }
    if (terms->count > shape->most_terms) shape->most_terms = terms->count;
  }
}

static int32_t at_least_one(int32_t count) { return count > 0 ? count : 1; }

void scheme_slots(Slots *slots, const EquationSpec *spec, const Shape *shape) {
  const SchemeSpec *s = &spec->schemes[shape->scheme];
  const char *part = shape->tangent ? "tangent" : "rate";
  context_scheme_name(spec, shape->scheme, slot(slots, "scheme"));
  text_printf(slot(slots, "scheme"), "_%s%s", part, shape->makes_fluxes ? "_fluxes" : "");
  text_printf(slot(slots, "title"), "%s, %s form, rule %s, %s%s", spec->name, s->form, s->rule,
              shape->makes_fluxes ? "fluxes of the " : "", part);
  text_add(slot(slots, "first"), shape->makes_fluxes ? "true" : "false");
  slot_integer(slots, "dimensions", spec->dimensions);
  slot_integer(slots, "fields", spec->fields);
  slot_integer(slots, "fixed", spec->fixed);
  slot_integer(slots, "fluxes", shape->fluxes);
  slot_integer(slots, "outputs", shape->outputs);
  slot_integer(slots, "parameters", equation_first_frozen(spec) + s->frozen.count);
  slot_integer(slots, "inputs", shape->inputs);
  slot_integer(slots, "kept", shape->kept - shape->inputs);
  slot_integer(slots, "values", shape->values);
  slot_integer(slots, "speeds", shape->speeds);
  slot_integer(slots, "tangents", shape->tangent ? spec->fields : 0);
  slot_integer(slots, "terms", at_least_one(shape->most_terms));
}

static DpsbpStatus write_pass(Text *out, const Context *c, const Passes *passes, Plan *plan, Shape *shape) {
  List inputs = passes->inputs;
  if (shape->makes_fluxes) inputs.count -= passes->fluxes.count;
  TRY(plan_create(c->graph, shape->makes_fluxes ? &passes->fluxes : &passes->rates, &inputs,
                  c->spec->dimensions, plan));
  measure(c->graph, plan, shape);
  const int32_t size = shape->values + shape->speeds;
  if (size > MOST_KERNEL_VALUES)
    return FAIL(DPSBP_BAD_INPUT,
                "%s: a scheme's tangent may have %d fields, operands and speeds, and one has %d; simplify it",
                c->spec->name, MOST_KERNEL_VALUES, size);
  Slots slots = {0};
  scheme_slots(&slots, c->spec, shape);
  Writer w = {.c = c, .plan = plan, .inputs = inputs, .slots = &slots};
  write_node(&w);
  DpsbpStatus status = DPSBP_OK;
  for (int32_t d = 0; status == DPSBP_OK && d < plan->dimensions; d++) status = write_direction(&w, d);
  emit_legend(slot(&slots, "legend"), c, &c->spec->schemes[shape->scheme], plan,
              shape->makes_fluxes ? &passes->fluxes : NULL);
  Text *chooser = slot(&slots, "chooser");
  for (int32_t k = 0; k < plan->speeds.count; k++)
    text_printf(chooser, "%s%d,", k ? " " : "", plan->chooser[k]);
  shape->pointwise = (Cost){w.cost.flops + shape->speeds, w.cost.divisions};
  if (status == DPSBP_OK) status = template_fill(out, "scheme.h.in", &slots);
  slots_free(&slots);
  return status;
}

DpsbpStatus emit_scheme_pieces(Text *out, const Context *c, int32_t scheme, bool tangent, Shapes *shapes) {
  const Passes passes = scheme_passes(c->spec, &c->spec->schemes[scheme], tangent);
  *shapes =
      (Shapes){{scheme, tangent, .makes_fluxes = true}, {scheme, tangent, .fluxes = passes.fluxes.count}};
  Plan *plan = malloc(sizeof *plan);
  DpsbpStatus status = plan ? DPSBP_OK : OUT_OF_MEMORY();
  if (plan && passes.fluxes.count > 0) status = write_pass(out, c, &passes, plan, &shapes->fluxes);
  if (plan && status == DPSBP_OK) status = write_pass(out, c, &passes, plan, &shapes->rates);
  free(plan);
  return status;
}
