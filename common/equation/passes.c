#include "common/equation/passes.h"

#include "common/equation/algebra.h"
#include "common/equation/calculus.h"
#include "common/equation/interface.h"

List scheme_fluxes(const EquationSpec *spec, const SchemeSpec *scheme) {
  const List terms = graph_terms(spec->graph, &scheme->rates);
  List fluxes = {0};
  for (int32_t k = 0; k < terms.count; k++) {
    const Node *term = graph_node(spec->graph, terms.items[k]);
    if (term->has_fluxes) list_include(spec->graph, &fluxes, term->arguments[OPERAND]);
  }
  return fluxes;
}

static Expr outer_rule(Graph *g, Expr e, const Expr *images, const void *fluxes) {
  const Node *node = graph_node(g, e);
  if (!node->has_fluxes) return e;
  if (!op_is_term(node->op)) return expr_rebuild(g, node, images);
  return expr_derivative(g, node->op, node->index,
                         graph_input(g, ROLE_FLUX, list_find(fluxes, node->arguments[OPERAND])));
}

List scheme_tangents(const EquationSpec *spec, const SchemeSpec *scheme, const List *formulas) {
  Graph *g = spec->graph;
  const int32_t count = scheme_fluxes(spec, scheme).count;
  List tangents = expr_tangents(g, formulas, &spec->positive.values);
  Replacements places = {0};
  for (int32_t k = 0; k < 2 * count; k++) {
    list_add(g, &places.from, graph_input(g, k < count ? ROLE_FLUX_TANGENT : ROLE_FLUX, k % count));
    list_add(g, &places.to, graph_input(g, ROLE_FLUX, k));
  }
  for (int32_t k = 0; count > 0 && k < tangents.count; k++)
    tangents.items[k] = expr_replace(g, tangents.items[k], &places);
  return tangents;
}

static bool tangents_hold_fluxes(const EquationSpec *spec, const List *formulas) {
  const List tangents = expr_tangents(spec->graph, formulas, &spec->positive.values),
             inputs = graph_inputs(spec->graph, &tangents);
  for (int32_t k = 0; k < inputs.count; k++)
    if (graph_node(spec->graph, inputs.items[k])->role == ROLE_FLUX) return true;
  return false;
}

/* A kernel serves every kind of boundary, so it keeps what any of them may need. */
static bool tangent_needs_fluxes(const EquationSpec *spec, const List *rates) {
  for (const BoundarySpec *kind = spec->boundaries; kind < spec->boundaries + spec->boundary_count; kind++) {
    List inflows = {0};
    for (int32_t k = 0; k < 2 * spec->dimensions * spec->fields; k++)
      list_add(spec->graph, &inflows, kind->inflow[k / spec->fields][k % spec->fields]);
    if (tangents_hold_fluxes(spec, &inflows)) return true;
  }
  return tangents_hold_fluxes(spec, rates);
}

Passes scheme_passes(const EquationSpec *spec, const SchemeSpec *scheme, bool tangent) {
  Graph *g = spec->graph;
  const List fluxes = scheme_fluxes(spec, scheme);
  Passes passes = {fluxes, scheme->rates, .inputs.count = 0};
  for (int32_t c = 0; c < passes.rates.count; c++)
    passes.rates.items[c] = graph_map(g, passes.rates.items[c], outer_rule, &fluxes);
  if (tangent) {
    const bool needed = fluxes.count > 0 && tangent_needs_fluxes(spec, &passes.rates);
    passes.rates = scheme_tangents(spec, scheme, &passes.rates);
    passes.fluxes = expr_tangents(g, &fluxes, &spec->positive.values);
    for (int32_t k = 0; needed && k < fluxes.count; k++) list_add(g, &passes.fluxes, fluxes.items[k]);
  }
  passes.inputs = equation_inputs(spec, tangent);
  for (int32_t k = 0; k < passes.fluxes.count; k++) list_add(g, &passes.inputs, graph_input(g, ROLE_FLUX, k));
  return passes;
}
