#include "runtime/data/cell.h"

#include "common/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

static DataCell no_number(const char *text) {
  static const char *const gaps[] = {"nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--"};
  for (size_t k = 0; k < COUNT(gaps); k++)
    if (strcasecmp(text, gaps[k]) == 0) return (DataCell){CELL_GAP, NAN, 0};
  return (DataCell){CELL_WORD, INFINITY, 0};
}

DataCell data_cell(const char *text) {
  if (!*text) return (DataCell){CELL_EMPTY, NAN, 0};
  char plain[128], mark = 0, *end = NULL;
  size_t length = 0;
  for (const char *at = text; *at; at++) {
    char c = *at;
    if (c == '.' || (c == ',' && is_digit(at[1])))
      mark = c, c = '.';
    else if (c == 'D' || c == 'd' || c == 'E')
      c = 'e';
    else if (c == "\u2212"[0] && (strncmp(at, "\u2212", 3) == 0 || strncmp(at, "\u2013", 3) == 0))
      c = '-', at += 2;
    else if (!is_digit(c) && c != '-' && c != '+' && c != 'e')
      return no_number(text);
    if (length + 1 == sizeof plain) return no_number(text);
    plain[length++] = c;
  }
  plain[length] = '\0';
  const double value = strtod(plain, &end);
  return *end || !isfinite(value) ? no_number(text) : (DataCell){CELL_NUMBER, value, mark};
}
