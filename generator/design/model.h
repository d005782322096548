/* Every closure of a given shape, in doubles, as a function of free parameters.
 *
 * Whatever the parameters, A.2 and A.3 hold and M is semidefinite; only h > 0 is left to the caller. They are
 * coordinates in the orthonormal polynomials U of the r boundary nodes, and so are all of one size. */
#ifndef GENERATOR_DESIGN_MODEL_H
#define GENERATOR_DESIGN_MODEL_H

#include "generator/design/advection.h"
#include "generator/design/interior.h"

enum { MOST_PARAMETERS = MOST_PINS + MOST_ROWS };

typedef double Square[MOST_ROWS][MOST_ROWS];

typedef struct {
  Interior interior;
  int32_t rows, gap_count;

  /* The parameters are the gaps, and then from these positions on:
   *   weights   the components of h along U(2b) to U(r-1)
   *   skew      U(i)' A U(j) for k <= j < i < r, by columns, where A is the skew corner less its Toeplitz
   * value damping   a triangular factor of the corner of M; none for a central operator All of these are zero
   * for a closure as near to the interior as can be. */
  int32_t weights, skew, damping, count;

  int32_t diagonals;
  double m[MOST_WIDTH]; /* the Toeplitz part of M */
  Square spare;         /* L, where L L' is as much as the corner of M could lose */
} Model;

/* For the spec's stencil and gap count, and at least 2 b rows. */
Model model_of(const OperatorSpec *spec, int32_t rows);

/* Sets a closure, laid out as in closure.h. */
void model_closure(const Model *model, const double *parameters, double *closure);

/* From node i to the next, counted from either end. */
double model_gap(const Model *model, const double *parameters, int32_t i);

/* Fills in the advection problem of a closure. */
void model_advection(const Model *model, const double *parameters, const double *closure,
                     Advection *advection);

#endif
