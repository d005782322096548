/* The figures of an operator that has passed A.1 to A.4. Lengths are in units of shape_spacing(). */
#ifndef GENERATOR_AUDIT_FIGURES_H
#define GENERATOR_AUDIT_FIGURES_H

#include "generator/audit/coupled.h"
#include "generator/audit/second.h"
#include "generator/audit/symbol.h"
#include "generator/operator/verify.h"

/* D u - u' = coefficient * dx^order * (derivative order + 1 of u) + ..., for D+ and D-. */
typedef struct {
  int32_t order;
  double plus, minus;
  int32_t plus_row, minus_row; /* from 1 */
} ErrorTerm;

typedef struct {
  int32_t order; /* as a spec has it: the degree of a Lobatto element, or else the interior order */
  ErrorTerm interior, boundary; /* in the middle row, and in the row where each is largest */

  int32_t nodes, elements;        /* of the periodic mesh for the step and the wave error */
  double spectral_radius;         /* of one of those elements */
  double stable_step, wave_error; /* the second is NaN unless the operator is classical */
  Symbol symbol;
  SecondDerivative second;

  double gamma_factor;     /* NaN without dissipation */
  bool gamma_from_stencil; /* or else it is extrapolated */

  Check coupled[COUPLED_COUNT]; /* of a classical operator */
} Figures;

/* How far an entry of H D+ or H D- may be off. */
double largest_rounding(const Matrices *matrices, const Matrices *uncertainty);

/* `uncertainty` may be NULL. */
DpsbpStatus figures_measure(const Matrices *matrices, const Matrices *uncertainty, Shape shape,
                            const Verification *verification, Figures *figures);

#endif
