/* A host program's locale must not turn decimal points into commas. These switch the calling thread alone. */
#ifndef COMMON_C_LOCALE_H
#define COMMON_C_LOCALE_H

#include <locale.h>

/* Returns the locale to give back to c_locale_leave(). */
static inline locale_t c_locale_enter(void) {
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  return plain ? uselocale(plain) : plain;
}

static inline void c_locale_leave(locale_t previous) {
  if (previous) freelocale(uselocale(previous));
}

#endif
