/* A.1 to A.4 for any matrices, on any interval or ring. Knows nothing of how they were made. */
#ifndef GENERATOR_OPERATOR_VERIFY_H
#define GENERATOR_OPERATOR_VERIFY_H

#include "generator/operator/matrices.h"

typedef enum {
  IDENTITY_QUADRATURE,  /* A.1: h > 0, and H is a quadrature */
  IDENTITY_ACCURACY,    /* A.2: D+ and D- differentiate polynomials exactly */
  IDENTITY_PARTS,       /* A.3: H D+ + (H D-)' = B */
  IDENTITY_DISSIPATION, /* A.4: S = H (D+ - D-) is negative semidefinite */
  IDENTITY_COUNT
} Identity;

/* What is asked of the matrices. With all zero: that they are exactly consistent. */
typedef struct {
  /* A nonzero entry may be off by `tolerance` times the largest of its kind (of x, of h, of its row of D+ and
   * D-), plus its entry in `uncertainty`, which may be NULL. The rounding of Matrices.bits is always allowed.
   */
  double tolerance;
  const Matrices *uncertainty;

  /* Every row is exact to boundary_order, and all but `rows` at either end to `order`. Whatever is claimed,
   * D+ and D- must be exact to degree 0, and (D+ + D-)/2 to degree 1. */
  int32_t boundary_order, order, rows;
} Claims;

/* One identity, at the place where it is nearest to failing. Residuals are for the interval [0, 1]. */
typedef struct {
  bool holds;
  double residual, allowed;
  int32_t row, column; /* from 1; 0 where there is none */
  char finding[160];   /* if it fails: what and where, such as "row 3 of D+ is not exact for degree 2" */
} Check;

typedef struct {
  Check checks[IDENTITY_COUNT];
  bool holds;                /* all four do */
  bool exact;                /* no error was allowed, so each verdict is a proof */
  int32_t quadrature_degree; /* the degrees are measured; -1 if not even constants are right */
  int32_t boundary_order;    /* of the worst row of D+ and D- */
  int32_t interior_order;    /* of the middle row of D+ and D- */
  double order_defect;       /* unless 0, the orders hold only to this share of a row's terms, not to the
                                uncertainty */
} Verification;

/* "A.1" to "A.4" */
const char *identity_name(Identity identity);

/* Needs two or more increasing nodes. An identity that fails is a finding, not an error. */
DpsbpStatus verify_matrices(const Matrices *matrices, const Claims *claims, Verification *verification);

/* DPSBP_FAILED, with the identity, the row and the residual of each failure in the message. */
DpsbpStatus verification_status(const Verification *verification);

/* The symmetric part of -S, by rows, for rationals_destroy(). */
mpq_t *negated_dissipation(const Matrices *matrices);

#endif
