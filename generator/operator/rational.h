/* What GMP's rationals lack: arrays, decimals, and rounding to the nearest. */
#ifndef GENERATOR_OPERATOR_RATIONAL_H
#define GENERATOR_OPERATOR_RATIONAL_H

#include "common/text.h"

#include <gmp.h>

/* Zeros, from GMP's allocator: like the numbers themselves, they cannot fail to be made. */
mpq_t *rationals_create(int32_t count);
void rationals_destroy(mpq_t *rationals, int32_t count);

/* Reads "-13/16", "0.25" or "1e-3" exactly. False if `string` is anything else. */
bool rational_parse(mpq_t value, const char *string);

/* A decimal if that is exact and no longer than the fraction. */
void rational_print(Text *text, const mpq_t value);

/* The nearest multiple of 10^-places to a finite number. */
void rational_round(mpq_t value, double number, int32_t places);

double rational_double(const mpq_t value);
long double rational_magnitude(const mpq_t value);

/* sum += a b, and sum -= a b */
void rational_add_product(mpq_t sum, const mpq_t a, const mpq_t b);
void rational_subtract_product(mpq_t sum, const mpq_t a, const mpq_t b);

/* value *= numerator / denominator */
void rational_scale(mpq_t value, int32_t numerator, int32_t denominator);

void rational_power(mpq_t power, const mpq_t base, int32_t exponent);

#endif
