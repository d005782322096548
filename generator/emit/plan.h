/* Takes a scheme's rates apart into the pointwise pieces that a fused kernel strings together:
 *
 *   rate = source + sum over the directions of (volume + face)
 *
 * `volume` has the element's own D and Ds for its terms, and `face` what they gain at an interface node. The
 * split is exact because rates are linear in their terms. */
#ifndef GENERATOR_EMIT_PLAN_H
#define GENERATOR_EMIT_PLAN_H

#include "common/equation/interface.h"
#include "runtime/kernel/kernel.h"

/* Local inputs: the factors of Factors in runtime/kernel/fused.h. */
enum { INPUT_SCALE, INPUT_CENTRAL, INPUT_UPWIND };

typedef struct {
  int32_t inputs, dimensions;
  Replacements across; /* from the inputs to those on the other side of an interface */

  /* What terms act on and are multiplied by: the inputs, then those worth keeping, from `kept` on those that
   * are cheaper to compute again than to load. */
  List values;
  int32_t kept;

  /* The weights of the U terms, and for each the position of its speed; these come first. */
  List speeds;
  int32_t chooser[MOST_ITEMS];

  List terms[MOST_DIMENSIONS];
  List source, volume[MOST_DIMENSIONS], face[MOST_DIMENSIONS]; /* by field */
} Plan;

DpsbpStatus plan_create(Graph *graph, const List *rates, const List *inputs, int32_t dimensions, Plan *plan);

/* The position of a U term's weight among the speeds, or -1 for another term. */
int32_t plan_speed_of(const Graph *graph, const Plan *plan, Expr term);

#endif
