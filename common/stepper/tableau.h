/* An explicit Runge-Kutta method, in Shu-Osher form: with Y_0 = u,
 *
 *   Y_i = sum over k < i of alpha[i][k] Y_k + dt beta[i][k] F(Y_k)
 *
 * Rows 1 to stages - 1 are the stages, row `stages` is the new state, and the row after it is the embedded
 * solution. A Butcher tableau is the case alpha[i][0] = 1. */
#ifndef COMMON_STEPPER_TABLEAU_H
#define COMMON_STEPPER_TABLEAU_H

#include "common/names.h"

enum { MOST_STAGES = 20, TABLEAU_ROWS = MOST_STAGES + 2, MOST_TIME_ORDER = 8 };

typedef struct {
  char name[NAME_SIZE], source[200];
  int32_t order, embedded_order; /* the second is 0 if there is no embedded solution */
  int32_t stages;
  double alpha[TABLEAU_ROWS][MOST_STAGES], beta[TABLEAU_ROWS][MOST_STAGES];
  double a[TABLEAU_ROWS][MOST_STAGES]; /* the same rows in Butcher form: A, then b, then the embedded b */
  double c[TABLEAU_ROWS];
  double residual; /* the largest of its order conditions */
} Tableau;

/* Marks the rows up to `last` that the new state needs, and if `last` is its row the embedded solution too.
 */
void tableau_needed_rows(const Tableau *tableau, int32_t last, bool needed[TABLEAU_ROWS]);

/* Kraaijevanger's radius of absolute monotonicity: a step is a mean of Euler steps of dt over this. */
double tableau_ssp_coefficient(const Tableau *tableau);

#endif
