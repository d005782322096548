/* The structure of an operator's matrices, and the same operator on other meshes. */
#ifndef GENERATOR_AUDIT_SHAPE_H
#define GENERATOR_AUDIT_SHAPE_H

#include "generator/operator/matrices.h"

typedef struct {
  int32_t rows;         /* at either end that differ from the interior */
  int32_t reach;        /* the largest |offset| in the interior of D+ and D- */
  int32_t first, width; /* the interior stencil of D+; the width is 0 for an element, which has none */
  int32_t least_nodes;
} Shape;

/* There is an interior where two or more middle rows, their weights and their gaps agree within the
 * uncertainty. On a ring all rows must, and it has none at its ends. */
Shape shape_find(const Matrices *matrices, const Matrices *uncertainty);

/* Whether the right end is the mirror image of the left, within the uncertainty. */
bool shape_is_mirrored(const Matrices *matrices, const Matrices *uncertainty);

/* The mean gap of the interior, or of the whole element. */
void shape_spacing(const Matrices *matrices, Shape shape, mpq_t spacing);

/* The uncertainty that goes with matrices_resize(). Needs an interior, and at least its least nodes. */
DpsbpStatus shape_resize_uncertainty(const Matrices *uncertainty, Shape shape, int32_t nodes,
                                     Matrices **resized);

/* Equal elements in a row, with both copies of each interface node, and if `periodic` in a ring. With D,
 * Ds and J as in the schemes, the result has D+ and D- = D + (Ds + J) and D - (Ds + J). */
DpsbpStatus shape_couple(const Matrices *element, int32_t elements, bool periodic, Matrices **coupled);

#endif
