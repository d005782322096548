/* An operator's D and Ds, each entry rounded once to a double: the numbers that generated code holds. */
#ifndef GENERATOR_EMIT_ROUNDED_H
#define GENERATOR_EMIT_ROUNDED_H

#include "generator/derive/operator.h"

typedef enum { CENTRAL_PART, DISSIPATIVE_PART } MatrixPart;

/* The operator on enough nodes to show its closure, and for finite differences an interior row after it. */
typedef struct {
  const OperatorInfo *info;
  char *spec; /* pinned */
  Matrices *matrices;
  int32_t columns; /* of the closure */
} Rounded;

DpsbpStatus rounded_create(Rounded *rounded, const Operator *op);
void rounded_destroy(Rounded *rounded);

double rounded_node(const Rounded *rounded, int32_t i);
double rounded_weight(const Rounded *rounded, int32_t i);
double rounded_entry(const Rounded *rounded, MatrixPart part, int32_t row, int32_t column);

/* The interior stencil at an offset. */
double rounded_stencil(const Rounded *rounded, MatrixPart part, int32_t offset);

/* (M[row][column] + sign M[row][mirror of column]) / 2 */
double rounded_folded(const Rounded *rounded, MatrixPart part, int32_t row, int32_t column, int sign);

/* M[0][column] / M[0][0] */
double rounded_ratio(const Rounded *rounded, MatrixPart part, int32_t column);

#endif
