/* Rationals as text that JSON, C and Matrix Market all take for a number, in any locale. */
#ifndef GENERATOR_OPERATOR_DECIMAL_H
#define GENERATOR_OPERATOR_DECIMAL_H

#include "common/text.h"

#include <gmp.h>

/* Whether so many significant digits hold the value. */
bool decimal_is_exact(const mpq_t value, int32_t digits);

/* Rounded to `digits` significant digits, and shorter only if that is exact: trailing zeros tell a reader
 * how far a number can be trusted. With 0 digits, the shortest text of the nearest double. */
void text_add_decimal(Text *text, const mpq_t value, int32_t digits);

/* "-13/16", or "2" */
void text_add_fraction(Text *text, const mpq_t value);

#endif
