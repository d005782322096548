#include "common/equation/compare.h"

#include "common/equation/algebra.h"
#include "common/names.h"

#include <stdlib.h>
#include <string.h>

/* Both are copied into one graph, where equal expressions are one node. Leaves go by their names in `model`.
 */
typedef struct {
  Graph *graph;
  const EquationSpec *model;
  Expr images[MOST_NODES];
} Copier;

static int32_t position_of(const char *name, const char *const *names, int32_t count) {
  int32_t k = 0;
  while (k < count && strcmp(name, names[k]) != 0) k++;
  return k;
}

static Expr copy_node(const Copier *c, const EquationSpec *spec, const SchemeSpec *scheme, Node node) {
  const int32_t frozen = node.index - equation_first_frozen(spec);
  if (node.op == OP_PARAMETER && frozen >= 0) /* any node that is made of its argument will do */
    return frozen < scheme->frozen.count
               ? expr_function(c->graph, OP_FLOOR, c->images[scheme->frozen.items[frozen]])
               : ZERO;
  if (node.op == OP_PARAMETER && node.index >= PARAMETER_OWN && node.index - PARAMETER_OWN < spec->parameters)
    node.index = PARAMETER_OWN + position_of(spec->parameter_names[node.index - PARAMETER_OWN],
                                             c->model->parameter_names, c->model->parameters);
  Expr arguments[4];
  for (size_t k = 0; k < COUNT(arguments); k++) arguments[k] = c->images[node.arguments[k]];
  return expr_rebuild(c->graph, &node, arguments);
}

/* A file's equations share their leaves, so a frozen value may be older than its argument: hence two rounds.
 */
static DpsbpStatus copy_rates(Copier *c, const EquationSpec *spec, const char *form, const char *rule,
                              List *rates) {
  const SchemeSpec *scheme = NULL;
  TRY(equation_find_scheme(spec, form, rule, &scheme));
  memset(c->images, 0, sizeof c->images);
  for (int round = 0; round <= (scheme->frozen.count > 0); round++)
    for (Expr e = 0; e < graph_size(spec->graph); e++)
      c->images[e] = copy_node(c, spec, scheme, *graph_node(spec->graph, e));
  for (int32_t k = 0; k < spec->fields; k++) list_add(c->graph, rates, c->images[scheme->rates.items[k]]);
  return graph_status(c->graph);
}

DpsbpStatus equation_compare(const EquationSpec *a, const EquationSpec *b, const char *form, const char *rule,
                             const char **field) {
  Copier *c = calloc(1, sizeof *c);
  if (!c) return OUT_OF_MEMORY();
  c->model = a;
  List first = {0}, second = {0};
  DpsbpStatus status = graph_create(&c->graph);
  if (status == DPSBP_OK) status = copy_rates(c, a, form, rule, &first);
  if (status == DPSBP_OK) status = copy_rates(c, b, form, rule, &second);
  graph_destroy(c->graph);
  free(c);
  *field = a->fields < b->fields ? b->field_names[a->fields] : NULL;
  for (int32_t k = a->fields - 1; k >= 0; k--)
    if (k >= b->fields || strcmp(a->field_names[k], b->field_names[k]) != 0 ||
        first.items[k] != second.items[k])
      *field = a->field_names[k];
  return status;
}
