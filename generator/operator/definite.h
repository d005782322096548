/* Whether a symmetric matrix is positive semidefinite, by elimination. It is n by n, by rows, and only its
 * lower triangle is read. Each test gives 0 for yes, and otherwise the row, from 1, whose pivot fails. */
#ifndef GENERATOR_OPERATOR_DEFINITE_H
#define GENERATOR_OPERATOR_DEFINITE_H

#include "generator/operator/rational.h"

/* A proof. */
int32_t indefinite_row(mpq_t *matrix, int32_t n);

/* For matrix + shift I, with shift > 0, in floating point that resolves the shift. */
int32_t indefinite_row_shifted(mpq_t *matrix, int32_t n, long double shift);

/* The least shift that makes it so, to three digits; 0 if that is below `least`, which is positive. */
long double definite_shift(mpq_t *matrix, int32_t n, long double least);

#endif
