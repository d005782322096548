#include "common/fields.h"

#include <string.h>

static size_t blank_length(const char *at, char separator) {
  if (*at == ' ' || (*at == '\t' && separator != '\t')) return 1;
  return strncmp(at, "\u00a0", 2) == 0 ? 2 : 0;
}

const char *fields_take(char **rest, char separator) {
  char *at = *rest;
  for (size_t blank = 0; (blank = blank_length(at, separator));) at += blank;
  char *const field = at, *to = at, *end = at;
  for (bool quoted = false; *at != '\0' && (quoted || *at != separator);) {
    if (*at == '"') {
      quoted = !quoted;
      at++;
    } else if (blank_length(at, separator) > 0) {
      at += blank_length(at, separator);
      if (to > field) *to++ = ' ';
    } else {
      *to++ = *at++;
      end = to;
    }
  }
  *rest = *at == '\0' ? NULL : at + 1;
  *end = '\0';
  return field;
}

bool fields_is_comment(const char *text) {
  return text[0] == '%' || (text[0] == '#' && strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/") < 3);
}
