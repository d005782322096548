/* Numbers as they are written in tables: read exactly, and with a note of how many digits were given. */
#ifndef GENERATOR_IMPORT_NUMERAL_H
#define GENERATOR_IMPORT_NUMERAL_H

#include "common/text.h"

#include <gmp.h>

/* "-0.0250" has the length 3 and the place -4; "12e3" has 2 and 3. A zero has the length 0. */
typedef struct {
  bool fraction;  /* then it is exact, and the rest is 0 */
  int16_t length; /* significant digits */
  int16_t place;  /* the power of ten of the last digit */
} Written;

/* Reads a decimal with a point or a comma, or a fraction of integers. The message names no place. */
DpsbpStatus numeral_read(const char *text, mpq_t value, Written *written);

/* Whether numeral_read() would get past the spelling. */
bool numeral_is_one(const char *text);

/* Appends the same number with the same digits, or its negative, in ASCII with no blanks. */
void numeral_print(Text *out, const char *text, bool negated);

#endif
