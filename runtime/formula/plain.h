/* The plain path: any formulas on any operator, one term at a time, from the operator's table. It checks the
 * generated kernels, stands in where there is no compiler, and computes the diagnostics. It reads any layout.
 */
#ifndef RUNTIME_FORMULA_PLAIN_H
#define RUNTIME_FORMULA_PLAIN_H

#include "runtime/formula/bytecode.h"
#include "runtime/kernel/kernel.h"

/* Compiled formulas, and room for one thread to evaluate them on a few elements at a time. */
typedef struct Plain Plain;

DpsbpStatus plain_create(const Layout *layout, Graph *graph, const List *formulas, MathKind math,
                         Plain **plain);
void plain_destroy(Plain *plain);

/* Where an input of any role is: add the offset of a node in the layout. */
const double *plain_input(const Stage *stage, const Node *input);

/* Formula k at node i of the e-th element, with x fastest, is values[k * stride + e * nodes + i]. */
typedef struct {
  const double *values;
  size_t stride, elements;
} Evaluation;

/* Evaluates on as many of the elements as there is room for. The result is good until the next call. */
Evaluation plain_evaluate(Plain *plain, const Stage *stage, const int32_t *elements, size_t count);

/* What a Routine does, on a plain layout. For the first, the formulas are the rates, the fluxes or their
 * tangents. For the second they are the wave speeds, and then all that must be positive. */
void plain_apply(Plain *plain, const Stage *stage, const int32_t *elements, size_t count);
void plain_inspect(Plain *plain, const Stage *stage, const int32_t *elements, size_t count,
                   Findings *findings);

#endif
