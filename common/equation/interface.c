#include "common/equation/interface.h"

#include "common/equation/algebra.h"

Replacements replacements_across(Graph *g, const List *inputs) {
  Replacements across = {*inputs, *inputs};
  for (int32_t k = 0; k < inputs->count; k++) {
    Node node = *graph_node(g, inputs->items[k]);
    node.across = true;
    across.to.items[k] = graph_intern(g, node);
  }
  return across;
}

static Expr replacing_rule(Graph *g, Expr e, const Expr *images, const void *context) {
  const Replacements *replacements = context;
  const int32_t k = list_find(&replacements->from, e);
  return k < 0 ? expr_rebuild(g, graph_node(g, e), images) : replacements->to.items[k];
}

Expr expr_replace(Graph *g, Expr expr, const Replacements *replacements) {
  return graph_map(g, expr, replacing_rule, replacements);
}

/* Brackets stay as the spec has them. */
static Expr linear_part_rule(Graph *g, Expr e, const Expr *images, const void *context) {
  const Replacements *terms = context;
  const Node *node = graph_node(g, e);
  if (!node->has_terms) return ZERO;
  if (op_is_term(node->op)) {
    const int32_t k = list_find(&terms->from, e);
    return k < 0 ? ZERO : terms->to.items[k];
  }
  if (node->op != OP_MULTIPLY) return expr_rebuild(g, graph_node(g, e), images);
  const int with_terms = graph_node(g, node->arguments[0])->has_terms ? 0 : 1;
  return expr_multiply(g, node->arguments[1 - with_terms], images[with_terms]);
}

Expr expr_linear_part(Graph *g, Expr rate, const Replacements *terms) {
  return graph_map(g, rate, linear_part_rule, terms);
}

static Expr without_terms_rule(Graph *g, Expr e, const Expr *images, const void *context) {
  (void)context;
  return op_is_term(graph_node(g, e)->op) ? ZERO : expr_rebuild(g, graph_node(g, e), images);
}

Expr expr_without_terms(Graph *g, Expr rate) { return graph_map(g, rate, without_terms_rule, NULL); }

static Expr jump_of(Graph *g, const Node *term, const Replacements *across) {
  const Expr *own = term->arguments;
  const Expr jump = expr_subtract(g, expr_replace(g, own[OPERAND], across), own[OPERAND]);
  if (term->op != OP_UPWIND) return jump;
  const Expr speed = expr_replace(g, own[SPEED], across), weight = expr_replace(g, own[WEIGHT], across);
  return expr_multiply(g, expr_pick(g, speed, own[SPEED], weight, own[WEIGHT]), jump);
}

Expr expr_jumps(Graph *g, Expr rate, JumpKind kind, int32_t direction, const Replacements *across) {
  const List terms = graph_terms(g, &(List){1, {rate}});
  Replacements jumps = {0};
  for (int32_t k = 0; k < terms.count; k++) {
    const Node *term = graph_node(g, terms.items[k]);
    const int32_t share =
        kind == JUMP_BIASED ? op_bias(term->op) : (term->op == OP_UPWIND) == (kind == JUMP_UPWIND);
    if (share == 0 || term->index != direction) continue;
    list_add(g, &jumps.from, terms.items[k]);
    const Expr jump = jump_of(g, term, across);
    list_add(g, &jumps.to, share < 0 ? expr_negate(g, jump) : jump);
  }
  return expr_linear_part(g, rate, &jumps);
}

Expr expr_flux_difference(Graph *g, Expr rate, int32_t direction, const Replacements *across) {
  Replacements swap = *across;
  for (int32_t k = 0; k < across->from.count; k++)
    list_add(g, &swap.from, across->to.items[k]), list_add(g, &swap.to, across->from.items[k]);
  const Expr from_own = expr_jumps(g, rate, JUMP_CENTRAL, direction, across);
  return expr_scale(g, 0.5, expr_subtract(g, expr_replace(g, from_own, &swap), from_own));
}
