#include "generator/operator/decimal.h"

#include "generator/operator/rational.h"

#include <mpfr.h>
#include <stdlib.h>
#include <string.h>

/* Rounds |value| to 0.FIGURES * 10^point. Free the figures with mpfr_free_str(). */
static char *round_figures(const mpq_t value, int32_t digits, mpfr_exp_t *point) {
  mpfr_t magnitude;
  mpfr_init2(magnitude, 4 * digits + 128);
  mpfr_set_q(magnitude, value, MPFR_RNDN);
  mpfr_abs(magnitude, magnitude, MPFR_RNDN);
  char *figures = mpfr_get_str(NULL, point, 10, (size_t)digits, magnitude, MPFR_RNDN);
  mpfr_clear(magnitude);
  return figures;
}

bool decimal_is_exact(const mpq_t value, int32_t digits) {
  mpfr_exp_t point = 0;
  mpfr_free_str(round_figures(value, digits, &point));
  const long decimals = digits - point;
  mpz_t power;
  mpz_init(power);
  mpz_ui_pow_ui(power, 10, (unsigned long)labs(decimals));
  const bool whole = decimals >= 0
                         ? mpz_divisible_p(power, mpq_denref(value))
                         : mpz_cmp_ui(mpq_denref(value), 1) == 0 && mpz_divisible_p(mpq_numref(value), power);
  mpz_clear(power);
  return whole;
}

/* The number 0.FIGURES * 10^point, of which the first `shown` figures are needed. */
static void lay_out(Text *text, const char *figures, int shown, int point) {
  if (point <= -4 || point > (int)strlen(figures))
    text_printf(text, "%c%s%.*se%+03d", *figures, shown > 1 ? "." : "", shown - 1, figures + 1, point - 1);
  else if (point <= 0)
    text_printf(text, "0.%.*s%.*s", -point, "000", shown, figures);
  else if (point >= shown)
    text_printf(text, "%.*s", point, figures);
  else
    text_printf(text, "%.*s.%.*s", point, figures, shown - point, figures + point);
}

void text_add_decimal(Text *text, const mpq_t value, int32_t digits) {
  if (digits == 0 || mpq_sgn(value) == 0) {
    text_add(text, text_number(rational_double(value)).text);
    return;
  }
  mpfr_exp_t point = 0;
  char *figures = round_figures(value, digits, &point);
  int shown = digits;
  if (decimal_is_exact(value, digits))
    while (figures[shown - 1] == '0') shown--;
  if (mpq_sgn(value) < 0) text_add(text, "-");
  lay_out(text, figures, shown, (int)point);
  mpfr_free_str(figures);
}

void text_add_fraction(Text *text, const mpq_t value) {
  char *fraction = NULL;
  if (mpfr_asprintf(&fraction, "%Qd", value) < 0) {
    text->failed = true;
    return;
  }
  text_add(text, fraction);
  mpfr_free_str(fraction);
}
