/* Says what the numbered values of generated code are, so that it can be read against the spec. */
#include "generator/emit/pieces.h"

/* Past this many characters, the rest of a formula is left out. */
enum { LONGEST = 150 };

typedef enum { OF_SUM, OF_PRODUCT, OF_ATOM } Precedence;

typedef struct {
  const Context *c;
  const SchemeSpec *scheme;
  const Plan *plan;
  Text *out;
  size_t end; /* of the room for the present formula */
} Legend;

static const char *const WORDS[OP_UPWIND + 1] = {
    [OP_NEGATE] = "-",  [OP_RECIPROCAL] = "1 / ", [OP_SQRT] = "sqrt",  [OP_ABS] = "abs",
    [OP_EXP] = "exp",   [OP_LOG] = "log",         [OP_SIN] = "sin",    [OP_COS] = "cos",
    [OP_ADD] = " + ",   [OP_SUBTRACT] = " - ",    [OP_POWER] = "pow",  [OP_MAX] = "max",
    [OP_PICK] = "pick", [OP_DERIVATIVE] = "D",    [OP_PLUS] = "Dplus", [OP_MINUS] = "Dminus"};

static void add_formula(const Legend *l, Expr e, Precedence least);

static void add_parameter(const Legend *l, int32_t index) {
  const int32_t frozen = index - equation_first_frozen(l->c->spec);
  if (frozen >= 0) {
    text_add(l->out, "initial_max(");
    add_formula(l, l->scheme->frozen.items[frozen], OF_SUM);
    text_add(l->out, ")");
  } else {
    text_add(l->out, index == PARAMETER_ORDER         ? "mesh.order"
                     : index == PARAMETER_LARGEST_GAP ? "mesh.largest_gap"
                                                      : l->c->spec->parameter_names[index - PARAMETER_OWN]);
  }
}

static void add_product(const Legend *l, const Node *node) {
  const Graph *graph = l->c->graph;
  const int divisor = graph_node(graph, node->arguments[0])->op == OP_RECIPROCAL ? 0 : 1;
  const Node *second = graph_node(graph, node->arguments[divisor]);
  add_formula(l, node->arguments[1 - divisor], OF_PRODUCT);
  text_add(l->out, second->op == OP_RECIPROCAL ? " / " : " * ");
  add_formula(l, second->op == OP_RECIPROCAL ? second->arguments[0] : node->arguments[divisor], OF_ATOM);
}

static void add_operation(const Legend *l, const Node *node, Precedence own) {
  const int32_t arity = op_arity(node->op);
  if (node->op == OP_MULTIPLY) {
    add_product(l, node);
  } else if (own != OF_ATOM) {
    if (arity == 2) add_formula(l, node->arguments[0], own);
    text_add(l->out, WORDS[node->op]);
    add_formula(l, node->arguments[arity - 1], (Precedence)(own + 1));
  } else {
    text_add(l->out, node->op == OP_UPWIND ? "U" : WORDS[node->op]);
    for (int32_t k = 0; k < arity; k++) {
      text_add(l->out, k ? ", " : "(");
      add_formula(l, node->arguments[k], OF_SUM);
    }
    text_add(l->out, ")");
  }
}

static void add_formula(const Legend *l, Expr e, Precedence least) {
  const Node *node = graph_node(l->c->graph, e);
  const bool additive = node->op == OP_ADD || node->op == OP_SUBTRACT || node->op == OP_NEGATE;
  const Precedence own = additive                                               ? OF_SUM
                         : node->op == OP_MULTIPLY || node->op == OP_RECIPROCAL ? OF_PRODUCT
                                                                                : OF_ATOM;
  if (l->out->length > l->end || l->out->failed) {
    text_add(l->out, "...");
  } else if (node->op == OP_CONSTANT) {
    text_printf(l->out, "%g", node->value);
  } else if (node->op == OP_PARAMETER) {
    add_parameter(l, node->index);
  } else if (node->op == OP_INPUT && node->role == ROLE_FLUX) {
    text_printf(l->out, "flux[%d]", node->index);
  } else if (node->op == OP_INPUT) {
    text_printf(l->out, "%s%s", equation_input_name(l->c->spec, node), node->role == ROLE_TANGENT ? "'" : "");
  } else {
    text_add(l->out, own < least ? "(" : "");
    add_operation(l, node, own);
    text_add(l->out, own < least ? ")" : "");
  }
}

static void add_entry(Legend *l, const char *array, int32_t k, Expr e) {
  text_printf(l->out, "*   %s[%d] = ", array, k);
  l->end = l->out->length + LONGEST;
  add_formula(l, e, OF_SUM);
  text_add(l->out, "\n");
}

static void add_terms(const Legend *l, int32_t d) {
  text_printf(l->out, "* Along %c:\n", "xyz"[d]);
  for (int32_t k = 0; k < l->plan->terms[d].count; k++) {
    const Expr term = l->plan->terms[d].items[k];
    const Node *node = graph_node(l->c->graph, term);
    text_printf(l->out, "*   term[%d] = ", k);
    if (node->op == OP_UPWIND)
      text_printf(l->out, "U(speed[%d], ", plan_speed_of(l->c->graph, l->plan, term));
    else
      text_printf(l->out, "%s(", WORDS[node->op]);
    text_printf(l->out, "w[%d])\n", list_find(&l->plan->values, node->arguments[OPERAND]));
  }
}

void emit_legend(Text *out, const Context *c, const SchemeSpec *scheme, const Plan *plan,
                 const List *fluxes) {
  Legend l = {c, scheme, plan, out, 0};
  for (int32_t k = 0; fluxes && k < fluxes->count; k++) add_entry(&l, "rate", k, fluxes->items[k]);
  for (int32_t k = 0; !fluxes && k < c->spec->fields; k++)
    text_printf(out, "*   rate[%d] = d%s/dt\n", k, c->spec->field_names[k]);
  for (int32_t k = 0; k < equation_first_frozen(c->spec) + scheme->frozen.count; k++)
    add_entry(&l, "p", k, graph_parameter(c->graph, k));
  for (int32_t k = 0; k < plan->values.count; k++) add_entry(&l, "w", k, plan->values.items[k]);
  for (int32_t k = 0; k < plan->speeds.count; k++) add_entry(&l, "speed", k, plan->speeds.items[k]);
  for (int32_t d = 0; d < plan->dimensions; d++) add_terms(&l, d);
}
