#include "common/text.h"

#include "common/c_locale.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void text_free(Text *text) {
  free(text->data);
  *text = (Text){0};
}

void text_clear(Text *text) {
  text->length = 0;
  if (text->data) text->data[0] = '\0';
}

DpsbpStatus text_status(const Text *text) { return text->failed ? OUT_OF_MEMORY() : DPSBP_OK; }

const char *text_string(const Text *text) { return text->data ? text->data : ""; }

/* Makes room for `size` more bytes and the terminator. */
static bool reserve(Text *text, size_t size) {
  if (text->failed) return false;
  if (text->data && size < text->capacity - text->length) return true;
  const size_t capacity = 2 * (text->length + size) + 64;
  char *data = size < SIZE_MAX / 4 ? realloc(text->data, capacity) : NULL;
  if (!data) {
    text->failed = true;
    return false;
  }
  text->data = data;
  text->capacity = capacity;
  return true;
}

void text_add_bytes(Text *text, const void *bytes, size_t size) {
  if (!reserve(text, size)) return;
  if (size) memcpy(text->data + text->length, bytes, size);
  text->length += size;
  text->data[text->length] = '\0';
}

void text_add(Text *text, const char *string) { text_add_bytes(text, string, strlen(string)); }

void text_vprintf(Text *text, const char *format, va_list arguments) {
  const locale_t previous = c_locale_enter();
  char first_try[256];
  va_list copy;
  va_copy(copy, arguments);
  const int size = vsnprintf(first_try, sizeof first_try, format, copy);
  va_end(copy);
  if (size < 0) {
    text->failed = true;
  } else if ((size_t)size < sizeof first_try) {
    text_add_bytes(text, first_try, (size_t)size);
  } else if (reserve(text, (size_t)size)) {
    vsnprintf(text->data + text->length, (size_t)size + 1, format, arguments);
    text->length += (size_t)size;
  }
  c_locale_leave(previous);
}

void text_printf(Text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  text_vprintf(text, format, arguments);
  va_end(arguments);
}

Digits text_number(double value) {
  const locale_t previous = c_locale_enter();
  Digits digits;
  /* %g drops trailing zeros, so 15 digits also find every shorter form of a normal number. */
  for (int precision = isnormal(value) ? 15 : 1; precision <= 17; precision++) {
    snprintf(digits.text, sizeof digits.text, "%.*g", precision, value);
    if (strtod(digits.text, NULL) == value) break;
  }
  c_locale_leave(previous);
  return digits;
}

bool text_to_number(const char *string, double *value) {
  const locale_t previous = c_locale_enter();
  char *end;
  const double number = strtod(string, &end);
  c_locale_leave(previous);
  if (end == string || *end || !isfinite(number)) return false;
  *value = number;
  return true;
}

bool text_to_integer(const char *string, int64_t *value) {
  char *end;
  errno = 0;
  const long long integer = strtoll(string, &end, 10);
  if (end == string || *end || errno) return false;
  *value = integer;
  return true;
}
