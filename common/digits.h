/* Numbers for large tables. */
#ifndef COMMON_DIGITS_H
#define COMMON_DIGITS_H

#include <stddef.h>

enum { DIGITS_SIZE = 32 };

/* What "%.17g" prints in the C locale, ten times as fast. Returns the length; no zero follows. */
size_t digits_format(char text[DIGITS_SIZE], double value);

#endif
