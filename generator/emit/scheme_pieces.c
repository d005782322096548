/* A scheme's plan as inline functions on vectors, which each operator's kernels are built around. */
#include "generator/emit/pieces.h"

#include "generator/equation/algebra.h"
#include "generator/equation/plan.h"
#include "runtime/kernel/registry.h"

#include <stdlib.h>

typedef struct {
  const Context *c;
  const Plan *plan;
  Slots *slots;
  Cost cost;
} Writer;

/* Starts a block that has the first `known` values at hand. */
static void begin(const Writer *w, int32_t known) {
  context_begin(w->c);
  context_bind_inputs(w->c, 0, w->plan->inputs, "q", "w", "");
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
  print_bind(w->c->printer, graph_leaf(w->c->graph, OP_INPUT, input), NULL, NULL, "%s", name);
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

static void write_direction(Writer *w, int32_t d) {
  static const char *const names[][3] = {{"xterms", "xvolume", "xface"}, {"yterms", "yvolume", "yface"}};
  const Plan *plan = w->plan;
  const Graph *graph = w->c->graph;
  Text *table = slot(w->slots, names[d][0]);
  begin(w, plan->values.count);
  bind_input(w, INPUT_SCALE, "scale");
  for (int32_t k = 0; k < plan->terms[d].count; k++) {
    const Expr term = plan->terms[d].items[k];
    print_bind(w->c->printer, term, NULL, NULL, "term[%d]", k);
    text_printf(table, "%s{%d, %d}", k ? ", " : "",
                list_find(&plan->values, graph_node(graph, term)->arguments[OPERAND]),
                plan_speed_of(graph, plan, term));
  }
  if (plan->terms[d].count == 0) text_add(table, "{0}");
  add_to_rates(w, &plan->volume[d]);
  end(w, names[d][1], true);

  begin(w, plan->values.count);
  for (int32_t k = 0; k < plan->speeds.count; k++)
    print_bind(w->c->printer, plan->speeds.items[k], NULL, NULL, "speed[%d]", k);
  context_bind_inputs(w->c, INPUT_OTHER, plan->inputs, "other", "other", "");
  bind_input(w, INPUT_CENTRAL, "central");
  bind_input(w, INPUT_UPWIND, "upwind");
  add_to_rates(w, &plan->face[d]);
  end(w, names[d][2], false);
}

/* 1 where all that must be positive is, and otherwise 0. A tangent has no such bounds. */
static void write_margin(Writer *w, bool tangent) {
  const List *positive = &w->c->spec->positive.values;
  Expr margin = graph_constant(w->c->graph, 1);
  for (int32_t k = 0; !tangent && k < positive->count; k++) {
    const Expr value = positive->items[k];
    if (graph_node(w->c->graph, value)->varies) margin = expr_pick(w->c->graph, value, ZERO, margin, ZERO);
  }
  begin(w, w->plan->inputs);
  print_statement(w->c->printer, margin, "return");
  end(w, "margin", false);
}

static Shape shape_of(const Graph *graph, const Plan *plan) {
  Shape shape = {plan->inputs, plan->kept, plan->values.count, plan->speeds.count,
                 .terms = {plan->terms[0].count, plan->terms[1].count}};
  for (int32_t d = 0; d < 2; d++)
    for (int32_t k = 0; k < plan->terms[d].count; k++)
      shape.derivatives += graph_node(graph, plan->terms[d].items[k])->op == OP_DERIVATIVE;
  shape.dissipations = shape.terms[0] + shape.terms[1] - shape.derivatives;
  return shape;
}

static int32_t at_least_one(int32_t count) { return count > 0 ? count : 1; }

void scheme_slots(Slots *slots, const EquationSpec *spec, int32_t scheme, bool tangent, const Shape *shape) {
  const SchemeSpec *s = &spec->schemes[scheme];
  context_scheme_name(spec, scheme, slot(slots, "scheme"));
  text_add(slot(slots, "scheme"), tangent ? "_tangent" : "_rate");
  text_printf(slot(slots, "title"), "%s, %s form, rule %s, %s", spec->name, s->form, s->rule,
              tangent ? "tangent" : "rate");
  slot_integer(slots, "dimensions", spec->dimensions);
  slot_integer(slots, "fields", spec->fields);
  slot_integer(slots, "parameters", spec->parameters + MESH_PARAMETERS + s->frozen.count);
  slot_integer(slots, "inputs", shape->inputs);
  slot_integer(slots, "kept", shape->kept - shape->inputs);
  slot_integer(slots, "values", shape->values);
  slot_integer(slots, "speeds", shape->speeds);
  slot_integer(slots, "xcount", shape->terms[0]);
  slot_integer(slots, "ycount", shape->terms[1]);
  slot_integer(slots, "terms", at_least_one(shape->terms[shape->terms[1] > shape->terms[0]]));
}

static DpsbpStatus write_pass(Text *out, const Context *c, int32_t scheme, bool tangent, Plan *plan,
                              Shape *shape) {
  const List *rates = &c->spec->schemes[scheme].rates;
  const List outputs = tangent ? context_tangents(c, rates) : *rates;
  TRY(plan_create(c->graph, &outputs, (tangent ? 2 : 1) * c->spec->fields, plan));
  *shape = shape_of(c->graph, plan);
  const int32_t size = shape->values + shape->speeds;
  if (size > MOST_KERNEL_VALUES)
    return FAIL(DPSBP_BAD_INPUT,
                "%s: a scheme's tangent may have %d fields, operands and speeds, and one has %d; simplify it",
                c->spec->name, MOST_KERNEL_VALUES, size);
  Slots slots = {0};
  scheme_slots(&slots, c->spec, scheme, tangent, shape);
  Writer w = {.c = c, .plan = plan, .slots = &slots};
  write_node(&w);
  write_direction(&w, 0);
  write_direction(&w, 1);
  write_margin(&w, tangent);
  Text *chooser = slot(&slots, "chooser");
  for (int32_t k = 0; k < plan->speeds.count; k++)
    text_printf(chooser, "%s%d,", k ? " " : "", plan->chooser[k]);
  shape->pointwise = (Cost){w.cost.flops + shape->speeds, w.cost.divisions};
  return template_finish(out, "scheme.h.in", &slots);
}

DpsbpStatus emit_scheme_pieces(Text *out, const Context *c, int32_t scheme, Shape shapes[2]) {
  Plan *plan = malloc(sizeof *plan);
  DpsbpStatus status = plan ? write_pass(out, c, scheme, false, plan, &shapes[0]) : OUT_OF_MEMORY();
  if (status == DPSBP_OK) status = write_pass(out, c, scheme, true, plan, &shapes[1]);
  free(plan);
  return status;
}
