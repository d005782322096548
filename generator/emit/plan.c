#include "generator/emit/plan.h"

#include "common/equation/algebra.h"
#include "common/error.h"

#include <stdlib.h>

/* A value of at most this many additions and multiplications is computed again where it is needed. */
enum { CHEAP = 3, COSTLY = CHEAP + 1 };

static void split_direction(Graph *g, const List *rates, int32_t d, Plan *plan) {
  const Replacements own = {plan->terms[d], plan->terms[d]};
  for (int32_t c = 0; c < rates->count; c++) {
    const Expr volume = expr_linear_part(g, rates->items[c], &own);
    list_add(g, &plan->volume[d], expr_multiply(g, graph_input(g, ROLE_LOCAL, INPUT_SCALE), volume));
    Expr face = ZERO;
    for (JumpKind kind = JUMP_CENTRAL; kind <= JUMP_BIASED; kind++) {
      const Expr jumps = expr_jumps(g, rates->items[c], kind, d, &plan->across);
      Expr factor = graph_input(g, ROLE_LOCAL, kind == JUMP_UPWIND ? INPUT_UPWIND : INPUT_CENTRAL);
      if (kind == JUMP_BIASED && jumps != ZERO) factor = expr_function(g, OP_ABS, factor);
      face = expr_add(g, face, expr_multiply(g, factor, jumps));
    }
    list_add(g, &plan->face[d], face);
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
  plan->across = replacements_across(graph, inputs);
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
    list_add(graph, &plan->source, expr_without_terms(graph, rates->items[c]));
  for (int32_t d = 0; d < dimensions; d++) split_direction(graph, rates, d, plan);
  return graph_status(graph);
}
