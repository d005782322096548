#include "generator/operator/rational.h"

#include <math.h>
#include <mpfr.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 400 };

mpq_t *rationals_create(int32_t count) {
  void *(*allocate)(size_t) = NULL;
  mp_get_memory_functions(&allocate, NULL, NULL);
  mpq_t *rationals = allocate(((size_t)count + 1) * sizeof(mpq_t));
  for (int32_t i = 0; i < count; i++) mpq_init(rationals[i]);
  return rationals;
}

void rationals_destroy(mpq_t *rationals, int32_t count) {
  if (!rationals) return;
  void (*release)(void *, size_t) = NULL;
  mp_get_memory_functions(NULL, NULL, &release);
  for (int32_t i = 0; i < count; i++) mpq_clear(rationals[i]);
  release(rationals, ((size_t)count + 1) * sizeof(mpq_t));
}

/* Appends the digits at *cursor to `number`, and counts them. */
static int32_t take_digits(mpz_t number, const char **cursor) {
  int32_t count = 0;
  for (; **cursor >= '0' && **cursor <= '9' && count < MOST_DIGITS; ++*cursor, count++) {
    mpz_mul_ui(number, number, 10);
    mpz_add_ui(number, number, (unsigned long)(**cursor - '0'));
  }
  return count;
}

static void shift_point(mpq_t value, int32_t places) {
  mpz_t power;
  mpz_init(power);
  mpz_ui_pow_ui(power, 10, (unsigned long)abs(places));
  mpz_ptr part = places < 0 ? mpq_denref(value) : mpq_numref(value);
  mpz_mul(part, part, power);
  mpz_clear(power);
  mpq_canonicalize(value);
}

static bool parse_unsigned(mpq_t value, const char *cursor) {
  const int32_t whole = take_digits(mpq_numref(value), &cursor);
  if (whole > 0 && *cursor == '/') {
    cursor++;
    mpz_t denominator;
    mpz_init(denominator);
    take_digits(denominator, &cursor);
    const bool valid = !*cursor && mpz_sgn(denominator) != 0;
    if (valid) mpq_set_den(value, denominator);
    mpz_clear(denominator);
    mpq_canonicalize(value);
    return valid;
  }
  int32_t places = 0;
  if (*cursor == '.') {
    cursor++;
    places = take_digits(mpq_numref(value), &cursor);
  }
  int64_t exponent = 0;
  if (*cursor && !((*cursor == 'e' || *cursor == 'E') && text_to_integer(cursor + 1, &exponent)))
    return false;
  if (whole + places == 0 || exponent < -MOST_DIGITS || exponent > MOST_DIGITS) return false;
  shift_point(value, (int32_t)exponent - places);
  return true;
}

bool rational_parse(mpq_t value, const char *string) {
  mpq_set_ui(value, 0, 1);
  if (!parse_unsigned(value, string + (*string == '-' || *string == '+'))) return false;
  if (*string == '-') mpq_neg(value, value);
  return true;
}

static void print_integer(Text *text, const mpz_t integer, int32_t least_digits) {
  char *digits = NULL;
  const int length = gmp_asprintf(&digits, "%0*Zd", least_digits, integer);
  void (*release)(void *, size_t) = NULL;
  mp_get_memory_functions(NULL, NULL, &release);
  text_add(text, digits);
  release(digits, (size_t)length + 1);
}

void rational_print(Text *text, const mpq_t value) {
  const int32_t most = (int32_t)(2 * mpz_sizeinbase(mpq_denref(value), 10)) + 1;
  mpz_t power, whole, part;
  mpz_inits(power, whole, part, NULL);
  int32_t places = 0;
  for (mpz_set_ui(power, 1); places <= most && !mpz_divisible_p(power, mpq_denref(value)); places++)
    mpz_mul_ui(power, power, 10);
  if (places == 0 || places > most) {
    print_integer(text, mpq_numref(value), 1);
    if (places) text_add(text, "/");
    if (places) print_integer(text, mpq_denref(value), 1);
  } else {
    mpz_mul(part, power, mpq_numref(value));
    mpz_divexact(part, part, mpq_denref(value));
    mpz_abs(part, part);
    mpz_tdiv_qr(whole, part, part, power);
    if (mpq_sgn(value) < 0) text_add(text, "-");
    print_integer(text, whole, 1);
    text_add(text, ".");
    print_integer(text, part, places);
  }
  mpz_clears(power, whole, part, NULL);
}

void rational_round(mpq_t value, double number, int32_t places) {
  mpq_set_d(value, round(number * pow(10, places)));
  shift_point(value, -places);
}

double rational_double(const mpq_t value) {
  MPFR_DECL_INIT(nearest, 53);
  mpfr_set_q(nearest, value, MPFR_RNDN);
  return mpfr_get_d(nearest, MPFR_RNDN);
}

long double rational_magnitude(const mpq_t value) {
  if (mpq_sgn(value) == 0) return 0;
  long above = 0, below = 0;
  const double numerator = mpz_get_d_2exp(&above, mpq_numref(value));
  const double denominator = mpz_get_d_2exp(&below, mpq_denref(value));
  return scalblnl(fabs(numerator / denominator), above - below);
}

static void accumulate(void (*combine)(mpq_ptr, mpq_srcptr, mpq_srcptr), mpq_t sum, const mpq_t a,
                       const mpq_t b) {
  if (mpq_sgn(a) == 0 || mpq_sgn(b) == 0) return;
  mpq_t product;
  mpq_init(product);
  mpq_mul(product, a, b);
  combine(sum, sum, product);
  mpq_clear(product);
}

void rational_add_product(mpq_t sum, const mpq_t a, const mpq_t b) { accumulate(mpq_add, sum, a, b); }
void rational_subtract_product(mpq_t sum, const mpq_t a, const mpq_t b) { accumulate(mpq_sub, sum, a, b); }

void rational_scale(mpq_t value, int32_t numerator, int32_t denominator) {
  mpz_mul_si(mpq_numref(value), mpq_numref(value), numerator);
  mpz_mul_si(mpq_denref(value), mpq_denref(value), denominator);
  mpq_canonicalize(value);
}

void rational_power(mpq_t power, const mpq_t base, int32_t exponent) {
  mpz_pow_ui(mpq_numref(power), mpq_numref(base), (unsigned long)exponent);
  mpz_pow_ui(mpq_denref(power), mpq_denref(base), (unsigned long)exponent);
}
