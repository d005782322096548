#include "generator/emit/pieces.h"

#include <stdio.h>

void context_begin(const Context *c) {
  print_begin(c->printer, c->graph);
  for (Expr e = 0; e < graph_size(c->graph); e++) {
    const Node *node = graph_node(c->graph, e);
    if (node->op != OP_PARAMETER) continue;
    const int32_t own = node->index - PARAMETER_OWN;
    print_bind(c->printer, e, "p",
               own >= 0 && own < c->spec->parameters ? c->spec->parameter_names[own] : NULL, "p[%d]",
               node->index);
  }
}

void context_bind_inputs(const Context *c, const List *inputs, const char *prefix, const char *array) {
  char of_tangent[16];
  snprintf(of_tangent, sizeof of_tangent, "d%s", prefix);
  for (int32_t k = 0; k < inputs->count; k++) {
    const Node *input = graph_node(c->graph, inputs->items[k]);
    print_bind(c->printer, inputs->items[k], input->role == ROLE_TANGENT ? of_tangent : prefix,
               equation_input_name(c->spec, input), "%s[%d]", array, k);
  }
}

void context_scheme_name(const EquationSpec *spec, int32_t scheme, Text *text) {
  print_identifier(text, spec->name);
  text_printf(text, "_s%d_", scheme);
  print_identifier(text, spec->schemes[scheme].form);
  text_add(text, "_");
  print_identifier(text, spec->schemes[scheme].rule);
}
