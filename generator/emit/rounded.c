#include "generator/emit/rounded.h"

#include "common/error.h"

#include <float.h>
#include <math.h>
#include <mpfr.h>
#include <stdlib.h>

DpsbpStatus rounded_create(Rounded *rounded, const Operator *op) {
  const OperatorInfo *info = operator_info(op);
  *rounded = (Rounded){.info = info, .columns = info->rows + info->reach};
  const int32_t nodes = info->nodes ? info->nodes : info->least_nodes + 2 * rounded->columns + 1;
  TRY(operator_pinned_spec(op, &rounded->spec));
  return operator_matrices(op, nodes, &rounded->matrices);
}

void rounded_destroy(Rounded *rounded) {
  matrices_destroy(rounded->matrices);
  free(rounded->spec);
}

/* What is below an inexact operator's own precision stands for a zero, which kernels then drop. */
static double nearest(const Rounded *rounded, mpq_srcptr exact) {
  MPFR_DECL_INIT(value, DBL_MANT_DIG);
  mpfr_set_q(value, exact, MPFR_RNDN);
  const double result = mpfr_get_d(value, MPFR_RNDN);
  const int32_t bits = rounded->matrices->bits;
  return result == 0 || (bits > 0 && fabs(result) < ldexp(1, 8 - bits)) ? 0 : result;
}

double rounded_node(const Rounded *rounded, int32_t i) { return nearest(rounded, rounded->matrices->x[i]); }

double rounded_weight(const Rounded *rounded, int32_t i) { return nearest(rounded, rounded->matrices->h[i]); }

/* D = (D+ + D-) / 2 and Ds = (D+ - D-) / 2 */
static void exact_entry(mpq_ptr entry, const Matrices *m, MatrixPart part, int32_t row, int32_t column) {
  const int32_t at = row * m->nodes + column;
  (part == CENTRAL_PART ? mpq_add : mpq_sub)(entry, m->d_plus[at], m->d_minus[at]);
  mpq_div_2exp(entry, entry, 1);
}

typedef void (*Combination)(mpq_ptr, mpq_srcptr, mpq_srcptr);

static double combined(const Rounded *rounded, MatrixPart part, int32_t row, int32_t first, int32_t second,
                       Combination how) {
  mpq_t a, b;
  mpq_inits(a, b, NULL);
  exact_entry(a, rounded->matrices, part, row, first);
  exact_entry(b, rounded->matrices, part, row, second);
  how(a, a, b);
  const double result = nearest(rounded, a);
  mpq_clears(a, b, NULL);
  return result;
}

double rounded_entry(const Rounded *rounded, MatrixPart part, int32_t row, int32_t column) {
  return combined(rounded, part, row, column, column, mpq_add) / 2;
}

double rounded_stencil(const Rounded *rounded, MatrixPart part, int32_t offset) {
  return rounded_entry(rounded, part, rounded->columns, rounded->columns + offset);
}

double rounded_folded(const Rounded *rounded, MatrixPart part, int32_t row, int32_t column, int sign) {
  return combined(rounded, part, row, column, rounded->matrices->nodes - 1 - column,
                  sign > 0 ? mpq_add : mpq_sub) /
         2;
}

double rounded_ratio(const Rounded *rounded, MatrixPart part, int32_t column) {
  return combined(rounded, part, 0, column, 0, mpq_div);
}
