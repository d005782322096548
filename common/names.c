#include "common/names.h"

#include "common/text.h"

#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

DpsbpStatus names_check(const char *what, const char *name) {
  const size_t length = strlen(name);
  if (length < NAME_SIZE && strspn(name, LETTERS) && strspn(name, LETTERS "0123456789_-") == length)
    return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "%s: \"%.80s\" is not a valid name; use a letter followed by letters, digits, '_' or '-', "
              "at most %d in all",
              what, name, NAME_SIZE - 1);
}

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static int lower(char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

/* Insertions, deletions, substitutions and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *a, const char *b) {
  const size_t m = strnlen(a, NAME_SIZE), n = strnlen(b, NAME_SIZE);
  size_t d[NAME_SIZE + 1][NAME_SIZE + 1] = {{0}};
  for (size_t i = 0; i <= m; i++) d[i][0] = i;
  for (size_t j = 0; j <= n; j++) d[0][j] = j;
  for (size_t i = 1; i <= m; i++)
    for (size_t j = 1; j <= n; j++) {
      const size_t substituted = d[i - 1][j - 1] + (lower(a[i - 1]) != lower(b[j - 1]));
      d[i][j] = smaller(substituted, smaller(d[i - 1][j], d[i][j - 1]) + 1);
      if (i > 1 && j > 1 && lower(a[i - 1]) == lower(b[j - 2]) && lower(a[i - 2]) == lower(b[j - 1]))
        d[i][j] = smaller(d[i][j], d[i - 2][j - 2] + 1);
    }
  return d[m][n];
}

const char *names_nearest(const char *name, const char *const *candidates, size_t count) {
  const size_t length = strnlen(name, NAME_SIZE);
  const char *nearest = NULL;
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < count; i++) {
    const size_t distance = edit_distance(name, candidates[i]);
    const size_t shared = smaller(length, strlen(candidates[i]));
    const bool abbreviated = shared >= 3 && !strncmp(name, candidates[i], shared);
    if (distance < least && ((distance <= 1 + length / 4 && distance < length) || abbreviated)) {
      least = distance;
      nearest = candidates[i];
    }
  }
  return nearest;
}

void names_explain_unknown(const char *what, const char *name, const char *const *candidates, size_t count) {
  const char *nearest = names_nearest(name, candidates, count);
  Text fix = {0};
  if (nearest)
    text_printf(&fix, "did you mean \"%s\"? Choose from ", nearest);
  else
    text_add(&fix, count ? "choose from " : "there is none to choose from");
  for (size_t i = 0; i < count; i++) text_printf(&fix, "%s%s", i ? ", " : "", candidates[i]);
  error_set("unknown %s \"%.200s\"; %s", what, name, text_string(&fix));
  text_free(&fix);
}

DpsbpStatus names_find(const char *what, const char *name, const char *const *candidates, size_t count,
                       size_t *index) {
  for (size_t i = 0; i < count; i++)
    if (!strcmp(name, candidates[i])) {
      if (index) *index = i;
      return DPSBP_OK;
    }
  names_explain_unknown(what, name, candidates, count);
  return DPSBP_BAD_INPUT;
}
