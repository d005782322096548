#include "generator/import/numeral.h"

#include <stdlib.h>
#include <string.h>

/* Bounds the work that a short text can ask for, and keeps products of entries inside a double's range. */
enum { MOST_DIGITS = 10000, LARGEST_DECADE = 100, SMALLEST_DECADE = -400 };

typedef struct {
  const char *start;
  size_t length;
} Span;

typedef struct {
  bool negative, fraction;
  Span whole, rest; /* `rest` is the decimals or the denominator */
  long exponent;
} Spelling;

static bool skip(const char **at, const char *word) {
  const size_t length = strlen(word);
  if (strncmp(*at, word, length) != 0) return false;
  *at += length;
  return true;
}

static void skip_blanks(const char **at) {
  while (skip(at, " ") || skip(at, "\t") || skip(at, "\u00a0") || skip(at, "\u202f")) continue;
}

/* Text copied from a typeset table has the minus sign, or an en dash in its place. */
static bool take_sign(const char **at) {
  if (skip(at, "-") || skip(at, "\u2212") || skip(at, "\u2013")) return true;
  skip(at, "+");
  return false;
}

static Span take_digits(const char **at) {
  const Span digits = {*at, strspn(*at, "0123456789")};
  *at += digits.length;
  return digits;
}

static bool take_exponent(const char **at, long *exponent) {
  if (**at == '\0' || !strchr("eEdD", **at)) return true;
  ++*at;
  const bool negative = take_sign(at);
  const Span digits = take_digits(at);
  if (digits.length == 0 || digits.length > 6) return false;
  *exponent = (negative ? -1 : 1) * strtol(digits.start, NULL, 10);
  return true;
}

static bool spell(const char *at, Spelling *s) {
  *s = (Spelling){0};
  skip_blanks(&at);
  s->negative = take_sign(&at);
  s->whole = take_digits(&at);
  const char *bar = at;
  skip_blanks(&bar);
  s->fraction = skip(&bar, "//") || skip(&bar, "/"); /* Julia doubles the bar */
  if (s->fraction) {
    at = bar;
    skip_blanks(&at);
    s->rest = take_digits(&at);
    if (s->whole.length == 0 || s->rest.length == 0) return false;
  } else {
    s->rest = skip(&at, ".") || skip(&at, ",") ? take_digits(&at) : (Span){at, 0};
    if (s->whole.length + s->rest.length == 0 || !take_exponent(&at, &s->exponent)) return false;
  }
  skip_blanks(&at);
  return *at == '\0';
}

bool numeral_is_one(const char *text) {
  Spelling spelling;
  return spell(text, &spelling);
}

void numeral_print(Text *out, const char *text, bool negated) {
  Spelling s;
  if (!spell(text, &s)) return;
  text_printf(out, "%s%.*s%s%.*s", s.negative != negated ? "-" : "", (int)s.whole.length, s.whole.start,
              s.fraction          ? "/"
              : s.rest.length > 0 ? "."
                                  : "",
              (int)s.rest.length, s.rest.start);
  if (s.exponent != 0) text_printf(out, "e%ld", s.exponent);
}

/* Sets `integer` to the digits of both spans, and returns how many are significant. */
static long join_digits(mpz_t integer, Span first, Span second) {
  char digits[MOST_DIGITS + 1];
  memcpy(digits, first.start, first.length);
  memcpy(digits + first.length, second.start, second.length);
  digits[first.length + second.length] = '\0';
  mpz_set_str(integer, digits, 10);
  return (long)strlen(digits + strspn(digits, "0"));
}

static DpsbpStatus check_decade(const char *text, long decade) {
  if (decade >= SMALLEST_DECADE && decade <= LARGEST_DECADE) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "\"%.40s\" is out of range; give 0 or a size from 1e%d to 1e%d", text,
              SMALLEST_DECADE, LARGEST_DECADE);
}

static DpsbpStatus read_fraction(const char *text, const Spelling *s, mpq_t value) {
  const Span none = {text, 0};
  const long above = join_digits(mpq_numref(value), s->whole, none);
  const long below = join_digits(mpq_denref(value), s->rest, none);
  if (below == 0) {
    mpq_set_ui(value, 0, 1);
    return FAIL(DPSBP_BAD_INPUT, "\"%.40s\" divides by zero; correct the denominator", text);
  }
  mpq_canonicalize(value);
  return above == 0 ? DPSBP_OK : check_decade(text, above - below);
}

static DpsbpStatus read_decimal(const char *text, const Spelling *s, mpq_t value, Written *written) {
  mpz_set_ui(mpq_denref(value), 1);
  const long length = join_digits(mpq_numref(value), s->whole, s->rest);
  if (length == 0) return DPSBP_OK;
  const long place = s->exponent - (long)s->rest.length;
  TRY(check_decade(text, place + length - 1));
  mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(place));
  if (place > 0) {
    mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
    mpz_set_ui(mpq_denref(value), 1);
  }
  mpq_canonicalize(value);
  *written = (Written){.length = (int16_t)length, .place = (int16_t)place};
  return DPSBP_OK;
}

DpsbpStatus numeral_read(const char *text, mpq_t value, Written *written) {
  Spelling s;
  if (!spell(text, &s))
    return FAIL(DPSBP_BAD_INPUT,
                "\"%.40s\" is not a number; write it like -0.25, 2.5e-1 or -1/4, with no thousands separator",
                text);
  if (s.whole.length + s.rest.length > MOST_DIGITS)
    return FAIL(DPSBP_BAD_INPUT, "a number has more than %d digits; shorten it", MOST_DIGITS);
  *written = (Written){.fraction = s.fraction};
  TRY(s.fraction ? read_fraction(text, &s, value) : read_decimal(text, &s, value, written));
  if (s.negative) mpq_neg(value, value);
  return DPSBP_OK;
}
