#include "common/digits.h"

#include "common/c_locale.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>

enum { PRECISION = 17 };

static size_t format_slowly(char *text, double value) {
  const locale_t previous = c_locale_enter();
  const int length = snprintf(text, DIGITS_SIZE, "%.*g", PRECISION, value);
  c_locale_leave(previous);
  return (size_t)length;
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 Wide;

/* mantissa 2^exponent 10^power, rounded to even. 53 bits times 5^32 fit the wide type. */
static uint64_t scale(uint64_t mantissa, int exponent, int power) {
  Wide product = mantissa, factor = 5;
  for (int left = power; left > 0; left /= 2, factor *= factor) product *= left % 2 ? factor : 1;
  const int shift = -(exponent + power);
  if (shift <= 0) return (uint64_t)(product << -shift);
  const Wide whole = product >> shift, rest = product - (whole << shift), half = (Wide)1 << (shift - 1);
  return (uint64_t)whole + (rest > half || (rest == half && whole % 2));
}

size_t digits_format(char text[DIGITS_SIZE], double value) {
  if (!(fabs(value) >= 1e-14 && fabs(value) < 1e15)) return format_slowly(text, value);
  int exponent = 0;
  const uint64_t mantissa = (uint64_t)(frexp(fabs(value), &exponent) * 0x1p53);
  int decimal = (int)floor((exponent - 1) * (M_LN2 / M_LN10)); /* the exponent of ten, or one less */
  uint64_t number = scale(mantissa, exponent - 53, PRECISION - 1 - decimal);
  if (number >= UINT64_C(100000000000000000))
    number = scale(mantissa, exponent - 53, PRECISION - 1 - ++decimal);

  char digits[PRECISION], *at = text;
  for (int k = PRECISION - 1; k >= 0; k--, number /= 10) digits[k] = (char)('0' + number % 10);
  const int before_point = decimal < -4 ? 1 : decimal + 1;
  int count = PRECISION;
  while (count > before_point && digits[count - 1] == '0') count--;
  if (value < 0) *at++ = '-';
  if (before_point <= 0) *at++ = '0';
  for (int k = before_point < 0 ? before_point : 0; k < count; k++) {
    if (k == before_point) *at++ = '.';
    *at++ = (char)(k < 0 ? '0' : digits[k]);
  }
  if (decimal < -4)
    *at++ = 'e', *at++ = '-', *at++ = (char)('0' - decimal / 10), *at++ = (char)('0' - decimal % 10);
  return (size_t)(at - text);
}
#else
size_t digits_format(char text[DIGITS_SIZE], double value) { return format_slowly(text, value); }
#endif
