#include "common/error.h"

#include "common/c_locale.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MESSAGE_SIZE = 2048 };

static _Thread_local char message[MESSAGE_SIZE];

/* Formats into a copy, since the arguments may point into the message itself. */
static void compose(const char *format, va_list arguments, const char *tail) {
  char text[MESSAGE_SIZE];
  const locale_t previous = c_locale_enter();
  vsnprintf(text, sizeof text, format, arguments);
  c_locale_leave(previous);
  strncat(text, tail, sizeof text - 1 - strlen(text));
  memcpy(message, text, strlen(text) + 1);
}

void error_set(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  compose(format, arguments, "");
  va_end(arguments);
}

void error_prefix(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  compose(format, arguments, message);
  va_end(arguments);
}

const char *dpsbp_error_message(void) { return message; }

const char *dpsbp_version(void) { return DPSBP_VERSION; }
