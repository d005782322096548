#include "common/stepper/order.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_TREES = 200 }; /* those of up to eight nodes */

/* Its condition is b . weights = 1 / density. */
typedef struct {
  int32_t order, last_child; /* children are added in the order of the list, so each tree comes once */
  double density;
  double weights[MOST_STAGES];
  char formula[64];
} Tree;

static double dot(const double *a, const double *b, int32_t count) {
  long double sum = 0;
  for (int32_t k = 0; k < count; k++) sum += (long double)a[k] * b[k];
  return (double)sum;
}

/* The trunk, with one more child at its root. */
static Tree graft(const Tableau *tableau, const Tree *trunk, const Tree *trees, int32_t child) {
  const Tree *branch = &trees[child];
  Tree tree = {.order = trunk->order + branch->order, .last_child = child};
  tree.density = trunk->density / trunk->order * tree.order * branch->density;
  for (int32_t i = 0; i < tableau->stages; i++)
    tree.weights[i] = trunk->weights[i] * dot(tableau->a[i], branch->weights, tableau->stages);
  if (child == 0)
    snprintf(tree.formula, sizeof tree.formula, "%.28s c", trunk->formula);
  else
    snprintf(tree.formula, sizeof tree.formula, "%.28s A(%.28s)", trunk->formula, branch->formula + 1);
  return tree;
}

static int32_t grow_trees(const Tableau *tableau, int32_t highest, Tree *trees) {
  int32_t count = 1;
  trees[0] = (Tree){.order = 1, .density = 1};
  for (int32_t i = 0; i < tableau->stages; i++) trees[0].weights[i] = 1;
  for (int32_t order = 2; order <= highest; order++)
    for (int32_t trunk = 0, smaller = count; trunk < smaller; trunk++)
      for (int32_t child = trees[trunk].last_child; child < smaller; child++)
        if (trees[trunk].order + trees[child].order == order)
          trees[count++] = graft(tableau, &trees[trunk], trees, child);
  return count;
}

static DpsbpStatus check_row(Tableau *tableau, bool embedded, const Tree *trees, int32_t count) {
  const int32_t order = embedded ? tableau->embedded_order : tableau->order;
  for (const Tree *tree = trees; tree < trees + count && tree->order <= order; tree++) {
    const double sum = dot(tableau->a[tableau->stages + embedded], tree->weights, tableau->stages);
    const double residual = fabs(sum - 1 / tree->density);
    if (!(residual <= ORDER_TOLERANCE))
      return FAIL(DPSBP_FAILED,
                  "%sorder: a condition of order %d fails: the sum of b%s is %.16g, not 1/%.0f; check the "
                  "coefficients, and give them to 15 digits",
                  embedded ? "embedded." : "", tree->order, tree->formula, sum, tree->density);
    tableau->residual = fmax(tableau->residual, residual);
  }
  return DPSBP_OK;
}

/* If both solutions integrate t^order alike, their difference says nothing of a source's error. */
static DpsbpStatus check_estimate(const Tableau *tableau) {
  const int32_t stages = tableau->stages;
  const int32_t order = tableau->embedded_order < tableau->order ? tableau->embedded_order : tableau->order;
  double difference = 0;
  for (int32_t k = 0; k < stages; k++)
    difference += (tableau->a[stages][k] - tableau->a[stages + 1][k]) * pow(tableau->c[k], order);
  if (fabs(difference) > 1e3 * ORDER_TOLERANCE) return DPSBP_OK;
  return FAIL(DPSBP_FAILED,
              "embedded: it integrates t^%d just as the method does, so it cannot see the error that a "
              "source makes; choose other weights",
              order);
}

DpsbpStatus order_verify(Tableau *tableau) {
  Tree *trees = malloc(MOST_TREES * sizeof *trees);
  if (!trees) return OUT_OF_MEMORY();
  const int32_t highest = tableau->order > tableau->embedded_order ? tableau->order : tableau->embedded_order;
  const int32_t count = grow_trees(tableau, highest, trees);
  DpsbpStatus status = check_row(tableau, false, trees, count);
  if (status == DPSBP_OK) status = check_row(tableau, true, trees, count);
  free(trees);
  TRY(status);
  return tableau->embedded_order ? check_estimate(tableau) : DPSBP_OK;
}
