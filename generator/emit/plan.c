#include "generator/emit/plan.h"

#include "common/equation/algebra.h"
#include "common/error.h"

#include <stdlib.h>

/* A value of at most this many additions and multiplications is computed again where it is needed. */
enum { CHEAP = 3, COSTLY = CHEAP + 1 };

typedef struct {
  List from, to;
} Replacements;

/* Keeps the addends that hold one of the terms, with that replaced. Brackets stay as the spec has them. */
static Expr linear_part_rule(Graph *g, Expr e, const Expr *images, const void *context) {
  const Replacements *replacements = context;
  const Node *node = graph_node(g, e);
  if (!node->has_terms) return ZERO;
  if (op_is_term(node->op)) {
    const int32_t k = list_find(&replacements->from, e);
    return k < 0 ? ZERO : replacements->to.items[k];
  }
  if (node->op != OP_MULTIPLY) return expr_rebuild(g, graph_node(g, e), images);
  const int with_terms = graph_node(g, node->arguments[0])->has_terms ? 0 : 1;
  return expr_multiply(g, node->arguments[1 - with_terms], images[with_terms]);
}

static Expr without_terms_rule(Graph *g, Expr e, const Expr *images, const void *context) {
  (void)context;
  return op_is_term(graph_node(g, e)->op) ? ZERO : expr_rebuild(g, graph_node(g, e), images);
}

static Expr other_side_rule(Graph *g, Expr e, const Expr *images, const void *context) {
  (void)context;
  Node node = *graph_node(g, e);
  node.across = node.op == OP_INPUT;
  return expr_rebuild(g, &node, images);
}

Expr plan_across(Graph *graph, Expr expr) { return graph_map(graph, expr, other_side_rule, NULL); }

/* What a term gains at an interface node, but for its factor. */
static Expr jump_of(Graph *g, const Node *term) {
  const Expr *own = term->arguments;
  const Expr jump = expr_subtract(g, plan_across(g, own[OPERAND]), own[OPERAND]);
  if (term->op == OP_DERIVATIVE) return jump;
  const Expr speed = plan_across(g, own[SPEED]), weight = plan_across(g, own[WEIGHT]);
  return expr_multiply(g, expr_pick(g, speed, own[SPEED], weight, own[WEIGHT]), jump);
}

static Expr scaled_part(Graph *g, Expr rate, const Replacements *replacements, int32_t factor) {
  const Expr part = graph_map(g, rate, linear_part_rule, replacements);
  return expr_multiply(g, graph_input(g, ROLE_LOCAL, factor), part);
}

static void split_direction(Graph *g, const List *rates, int32_t d, Plan *plan) {
  const Replacements own = {plan->terms[d], plan->terms[d]};
  Replacements central = {0}, upwind = {0};
  for (int32_t k = 0; k < own.from.count; k++) {
    const Node *term = graph_node(g, own.from.items[k]);
    Replacements *jumps = term->op == OP_DERIVATIVE ? &central : &upwind;
    list_add(g, &jumps->from, own.from.items[k]);
    list_add(g, &jumps->to, jump_of(g, term));
  }
  for (int32_t c = 0; c < rates->count; c++) {
    list_add(g, &plan->volume[d], scaled_part(g, rates->items[c], &own, INPUT_SCALE));
    const Expr of_central = scaled_part(g, rates->items[c], &central, INPUT_CENTRAL);
    list_add(g, &plan->face[d],
             expr_add(g, of_central, scaled_part(g, rates->items[c], &upwind, INPUT_UPWIND)));
  }
}

int32_t plan_speed_of(const Graph *graph, const Plan *plan, Expr term) {
  const Node *node = graph_node(graph, term);
  for (int32_t k = 0; node->op == OP_UPWIND && k < plan->speeds.count; k++)
    if (plan->speeds.items[k] == node->arguments[WEIGHT] &&
        plan->speeds.items[plan->chooser[k]] == node->arguments[SPEED])
      return k;
  return -1;
}

static void choose_speeds(Graph *g, const List *terms, Plan *plan) {
  for (int32_t k = 0; k < terms->count; k++) {
    const Node *term = graph_node(g, terms->items[k]);
    if (term->op != OP_UPWIND) continue;
    const int32_t speed = list_include(g, &plan->speeds, term->arguments[SPEED]);
    plan->chooser[speed] = speed;
  }
  for (int32_t k = 0; k < terms->count; k++) {
    const Node *term = graph_node(g, terms->items[k]);
    if (term->op != OP_UPWIND || plan_speed_of(g, plan, terms->items[k]) >= 0) continue;
    list_add(g, &plan->speeds, term->arguments[WEIGHT]);
    plan->chooser[plan->speeds.count - 1] = list_find(&plan->speeds, term->arguments[SPEED]);
  }
}

typedef struct {
  bool needed[MOST_NODES], operand[MOST_NODES], coefficient[MOST_NODES];
  int32_t cost[MOST_NODES]; /* given the values kept so far */
} Census;

static void find_roles(const Graph *g, const List *rates, Census *census) {
  graph_mark(g, rates, NULL, census->needed);
  for (Expr e = 0; e < graph_size(g); e++) {
    const Node *node = graph_node(g, e);
    if (!census->needed[e] || !node->has_terms) continue;
    if (op_is_term(node->op)) census->operand[node->arguments[OPERAND]] = true;
    for (int k = 0; node->op == OP_MULTIPLY && k < 2; k++)
      census->coefficient[node->arguments[k]] |= !graph_node(g, node->arguments[k])->has_terms;
  }
}

static int32_t cost_of(const Node *node, const Census *census) {
  if (!node->varies || node->op == OP_INPUT) return 0;
  int32_t cost = op_is_costly(node->op) ? COSTLY : 1;
  for (int32_t k = 0; k < op_arity(node->op); k++) cost += census->cost[node->arguments[k]];
  return cost < COSTLY ? cost : COSTLY;
}

static DpsbpStatus choose_values(Graph *g, const List *rates, Plan *plan) {
  Census *census = calloc(1, sizeof *census);
  if (!census) return OUT_OF_MEMORY();
  find_roles(g, rates, census);
  List cheap = {0};
  for (Expr e = 0; e < graph_size(g); e++) {
    census->cost[e] = cost_of(graph_node(g, e), census);
    if (census->cost[e] == COSTLY && (census->operand[e] || census->coefficient[e])) {
      list_add(g, &plan->values, e);
      census->cost[e] = 0;
    } else if (census->operand[e] && census->cost[e] > 0) {
      list_add(g, &cheap, e);
    }
  }
  free(census);
  plan->kept = plan->values.count;
  for (int32_t k = 0; k < cheap.count; k++) list_add(g, &plan->values, cheap.items[k]);
  return DPSBP_OK;
}

DpsbpStatus plan_create(Graph *graph, const List *rates, const List *inputs, int32_t dimensions, Plan *plan) {
  *plan = (Plan){.inputs = inputs->count, .dimensions = dimensions, .values = *inputs};
  const List terms = graph_terms(graph, rates);
  choose_speeds(graph, &terms, plan);
  TRY(choose_values(graph, rates, plan));
  /* Terms of one operand follow each other, so that it is loaded once and then leaves the registers. */
  for (int32_t value = 0; value < plan->values.count; value++)
    for (int32_t k = 0; k < terms.count; k++) {
      const Node *term = graph_node(graph, terms.items[k]);
      if (term->arguments[OPERAND] == plan->values.items[value])
        list_add(graph, &plan->terms[term->index], terms.items[k]);
    }
  for (int32_t c = 0; c < rates->count; c++)
    list_add(graph, &plan->source, graph_map(graph, rates->items[c], without_terms_rule, NULL));
  for (int32_t d = 0; d < dimensions; d++) split_direction(graph, rates, d, plan);
  return graph_status(graph);
}
