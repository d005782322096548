/* An exact linear system that takes one equation at a time, and says what each was worth. */
#ifndef GENERATOR_OPERATOR_LINEAR_H
#define GENERATOR_OPERATOR_LINEAR_H

#include "generator/operator/rational.h"

typedef struct {
  int32_t unknowns, rank;
  mpq_t *next;    /* [unknowns + 1]: the equation being written, with its right-hand side last */
  mpq_t *echelon; /* [unknowns][unknowns + 1]: row i is zero, or starts with a 1 in column i */
  mpq_t misfit;   /* of the last equation: its right-hand side, less the one that the others imply */
} Linear;

typedef enum { LINEAR_NEW, LINEAR_IMPLIED, LINEAR_CONTRADICTS } LinearWorth;

void linear_init(Linear *system, int32_t unknowns);
void linear_clear(Linear *system);

/* Takes the equation in `next`, and zeroes that. One that is not new leaves the system as it was. */
LinearWorth linear_add(Linear *system);

/* Adds: unknown = value. */
LinearWorth linear_fix(Linear *system, int32_t unknown, const mpq_t value);

/* Needs full rank. */
void linear_solve(const Linear *system, mpq_t *solution);

#endif
