/* Takes a scheme's rates apart into the pointwise pieces that a fused kernel strings together:
 *
 *   rate = source + sum over the directions of (volume + face)
 *
 * `volume` has the element's own D and Ds for its terms, and `face` what they gain at an interface node. The
 * split is exact because rates are linear in their terms. */
#ifndef GENERATOR_EQUATION_PLAN_H
#define GENERATOR_EQUATION_PLAN_H

#include "generator/equation/graph.h"

/* More inputs: those of the node across an interface, and the factors of Factors in runtime/kernel/fused.h.
 */
enum { INPUT_OTHER = 64, INPUT_SCALE = 128, INPUT_CENTRAL, INPUT_UPWIND };

typedef struct {
  int32_t inputs;

  /* What terms act on and are multiplied by: the inputs, then those worth keeping, from `kept` on those that
   * are cheaper to compute again than to load. */
  List values;
  int32_t kept;

  /* The weights of the U terms, and for each the position of its speed; these come first. */
  List speeds;
  int32_t chooser[MOST_ITEMS];

  List terms[2];
  List source, volume[2], face[2]; /* by field */
} Plan;

DpsbpStatus plan_create(Graph *graph, const List *rates, int32_t inputs, Plan *plan);

/* The position of a U term's weight among the speeds, or -1 for D. */
int32_t plan_speed_of(const Graph *graph, const Plan *plan, Expr term);

#endif
