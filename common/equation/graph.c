#include "common/equation/graph.h"

#include "common/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BUCKETS = 2 * MOST_NODES };

struct Graph {
  int32_t size;
  bool full;
  Node nodes[MOST_NODES];
  Expr buckets[BUCKETS]; /* a node's number plus 1, by open addressing */
  bool needed[MOST_NODES];
  Expr images[MOST_NODES];
};

DpsbpStatus graph_create(Graph **graph) {
  *graph = calloc(1, sizeof **graph);
  if (!*graph) return OUT_OF_MEMORY();
  graph_constant(*graph, 0);
  return DPSBP_OK;
}

void graph_destroy(Graph *graph) { free(graph); }

DpsbpStatus graph_status(const Graph *graph) {
  if (!graph->full) return DPSBP_OK;
  return FAIL(
      DPSBP_BAD_INPUT,
      "the equations are too large: with their tangents, a file may have %d operations, and a scheme %d "
      "terms and operands; simplify them, or split the file",
      MOST_NODES, MOST_ITEMS);
}

int32_t graph_size(const Graph *graph) { return graph->size; }

const Node *graph_node(const Graph *graph, Expr expr) { return &graph->nodes[expr]; }

int32_t op_arity(Op op) {
  if (op == OP_PICK) return 4;
  if (op == OP_UPWIND || op == OP_LOOKUP) return 3;
  if (op <= OP_INPUT) return 0;
  return op < OP_ADD || op_is_term(op) ? 1 : 2;
}

static size_t hash(const Node *node) {
  uint64_t key = 0;
  memcpy(&key, &node->value, sizeof key);
  key = key * 31 + (uint64_t)node->op * 1021 + (uint64_t)node->role * 127 + (uint64_t)node->index;
  for (int k = 0; k < 4; k++) key = (key ^ key >> 29) * 0x9e3779b97f4a7c15U + (uint64_t)node->arguments[k];
  return (size_t)(key ^ key >> 32) % BUCKETS;
}

static bool same(const Node *a, const Node *b) {
  return a->op == b->op && a->index == b->index && a->role == b->role && a->across == b->across &&
         a->value == b->value && a->table == b->table &&
         memcmp(a->arguments, b->arguments, sizeof a->arguments) == 0;
}

static void classify(const Graph *graph, Node *node) {
  int with_terms = 0;
  node->varies = node->op == OP_INPUT;
  node->has_tangents = node->op == OP_INPUT && node->role == ROLE_TANGENT;
  node->infinite = !isfinite(node->value);
  node->nonlinear = node->has_fluxes = false;
  for (int32_t k = 0; k < op_arity(node->op); k++) {
    const Node *argument = &graph->nodes[node->arguments[k]];
    node->varies |= argument->varies;
    node->has_tangents |= argument->has_tangents;
    node->infinite |= argument->infinite;
    node->nonlinear |= argument->nonlinear;
    node->has_fluxes |= argument->has_fluxes || (argument->has_terms && op_is_term(node->op));
    with_terms += argument->has_terms;
  }
  const bool additive = node->op == OP_ADD || node->op == OP_SUBTRACT || node->op == OP_NEGATE;
  node->nonlinear |= !additive && with_terms > (node->op == OP_MULTIPLY || op_bias(node->op) ? 1 : 0);
  node->has_terms = with_terms > 0 || op_is_term(node->op);
}

Expr graph_intern(Graph *graph, Node node) {
  size_t bucket = hash(&node);
  for (; graph->buckets[bucket]; bucket = (bucket + 1) % BUCKETS)
    if (same(&graph->nodes[graph->buckets[bucket] - 1], &node)) return graph->buckets[bucket] - 1;
  if (graph->size == MOST_NODES) {
    graph->full = true;
    return ZERO;
  }
  classify(graph, &node);
  graph->nodes[graph->size] = node;
  graph->buckets[bucket] = ++graph->size;
  return graph->size - 1;
}

Expr graph_constant(Graph *graph, double value) {
  return graph_intern(graph, (Node){.op = OP_CONSTANT, .value = value == 0 ? 0 : value});
}

Expr graph_parameter(Graph *graph, int32_t index) {
  return graph_intern(graph, (Node){.op = OP_PARAMETER, .index = index});
}

Expr graph_input(Graph *graph, Role role, int32_t index) {
  return graph_intern(graph, (Node){.op = OP_INPUT, .index = index, .role = role});
}

void graph_mark(const Graph *graph, const List *roots, const bool *known, bool *needed) {
  memset(needed, 0, (size_t)graph->size * sizeof *needed);
  Expr last = ZERO;
  for (int32_t k = 0; k < roots->count; k++)
    needed[roots->items[k]] = true, last = roots->items[k] > last ? roots->items[k] : last;
  for (Expr e = last; e >= 0; e--) {
    if (!needed[e] || (known && known[e])) continue;
    for (int32_t k = 0; k < op_arity(graph->nodes[e].op); k++) needed[graph->nodes[e].arguments[k]] = true;
  }
}

Expr graph_map(Graph *graph, Expr root, Rule rule, const void *context) {
  graph_mark(graph, &(List){1, {root}}, NULL, graph->needed);
  for (Expr e = 0; e <= root; e++) {
    if (!graph->needed[e]) continue;
    Expr images[4] = {ZERO};
    for (int32_t k = 0; k < op_arity(graph->nodes[e].op); k++)
      images[k] = graph->images[graph->nodes[e].arguments[k]];
    graph->images[e] = rule(graph, e, images, context);
  }
  return graph->images[root];
}

static List needed_among(Graph *graph, const List *roots, Op first, Op last) {
  List found = {0};
  graph_mark(graph, roots, NULL, graph->needed);
  for (Expr e = 0; e < graph->size; e++)
    if (graph->needed[e] && graph->nodes[e].op >= first && graph->nodes[e].op <= last)
      list_add(graph, &found, e);
  return found;
}

List graph_terms(Graph *graph, const List *roots) {
  return needed_among(graph, roots, OP_DERIVATIVE, OP_UPWIND);
}

List graph_inputs(Graph *graph, const List *roots) { return needed_among(graph, roots, OP_INPUT, OP_INPUT); }

bool graph_has_lookups(const Graph *graph) {
  for (Expr e = 0; e < graph->size; e++)
    if (graph->nodes[e].op == OP_LOOKUP) return true;
  return false;
}

void list_add(Graph *graph, List *list, Expr expr) {
  if (list->count == MOST_ITEMS)
    graph->full = true;
  else
    list->items[list->count++] = expr;
}

int32_t list_find(const List *list, Expr expr) {
  for (int32_t k = 0; k < list->count; k++)
    if (list->items[k] == expr) return k;
  return -1;
}

int32_t list_include(Graph *graph, List *list, Expr expr) {
  const int32_t found = list_find(list, expr);
  if (found >= 0) return found;
  list_add(graph, list, expr);
  return list->count - 1;
}
