#include "generator/emit/pieces.h"

#include "generator/equation/calculus.h"
#include "runtime/kernel/registry.h"

#include <stdio.h>

_Static_assert(PARAMETER_LARGEST_GAP - PARAMETER_ORDER == MESH_LARGEST_GAP - MESH_ORDER &&
                   PARAMETER_FROZEN - PARAMETER_ORDER == MESH_PARAMETERS,
               "the runtime lays the parameters out in the same order");

void context_begin(const Context *c) {
  print_begin(c->printer, c->graph);
  for (Expr e = 0; e < graph_size(c->graph); e++) {
    const Node *node = graph_node(c->graph, e);
    if (node->op != OP_PARAMETER) continue;
    if (node->index < c->spec->parameters)
      print_bind(c->printer, e, "p", c->spec->parameter_names[node->index], "p[%d]", node->index);
    else if (node->index >= PARAMETER_ORDER)
      print_bind(c->printer, e, NULL, NULL, "p[%d]", c->spec->parameters + node->index - PARAMETER_ORDER);
  }
}

void context_bind_inputs(const Context *c, int32_t first, int32_t count, const char *prefix,
                         const char *array, const char *stride) {
  char of_tangent[16];
  snprintf(of_tangent, sizeof of_tangent, "d%s", prefix);
  for (int32_t k = 0; k < count; k++)
    print_bind(c->printer, graph_leaf(c->graph, OP_INPUT, first + k),
               k < c->spec->fields ? prefix : of_tangent, c->spec->field_names[k % c->spec->fields],
               "%s[%d%s]", array, k, stride);
}

List context_tangents(const Context *c, const List *values) {
  List tangents = {0};
  for (int32_t k = 0; k < values->count; k++)
    list_add(c->graph, &tangents, expr_tangent(c->graph, values->items[k], c->spec->fields));
  return tangents;
}

void context_scheme_name(const EquationSpec *spec, int32_t scheme, Text *text) {
  print_identifier(text, spec->name);
  text_printf(text, "_s%d_", scheme);
  print_identifier(text, spec->schemes[scheme].form);
  text_add(text, "_");
  print_identifier(text, spec->schemes[scheme].rule);
}
