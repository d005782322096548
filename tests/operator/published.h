/* The published operators of the reference data, laid out on any number of nodes without the generator. */
#ifndef TESTS_OPERATOR_PUBLISHED_H
#define TESTS_OPERATOR_PUBLISHED_H

#include "generator/operator/matrices.h"
#include "generator/operator/rational.h"
#include "tests/support/support.h"

/* Item i of a list of numbers in strings, or `absent` past its end. */
static inline void published_item(mpq_t value, const json_t *list, int32_t i, unsigned long absent) {
  const char *string = i < 0 ? NULL : json_string_value(json_array_get(list, (size_t)i));
  mpq_set_ui(value, absent, 1);
  if (string) assert_true(rational_parse(value, string));
}

static inline Matrices *published_matrices(const json_t *reference, const char *name, int32_t n) {
  const json_t *table = json_object_get(json_object_get(reference, "operators"), name);
  assert_non_null(table);
  const int32_t first = (int32_t)json_integer_value(json_object_get(table, "first"));
  Matrices *m = NULL;
  assert_ok(matrices_create(n, &m));
  for (int32_t i = 0; i < n; i++) {
    const int32_t back = n - 1 - i;
    published_item(m->h[i], json_object_get(table, "weights"), i < back ? i : back, 1);
    if (i) published_item(m->x[i], json_object_get(table, "gaps"), i - 1 < back ? i - 1 : back, 1);
    if (i) mpq_add(m->x[i], m->x[i], m->x[i - 1]);
    const json_t *left = json_array_get(json_object_get(table, "left"), (size_t)i);
    const json_t *right = json_array_get(json_object_get(table, "right"), (size_t)back);
    for (int32_t j = 0; j < n; j++) {
      const json_t *row = left ? left : right ? right : json_object_get(table, "interior");
      published_item(m->d_plus[i * n + j], row, left ? j : right ? n - 1 - j : j - i - first, 0);
      mpq_neg(m->d_minus[back * n + n - 1 - j], m->d_plus[i * n + j]);
    }
  }
  return m;
}

#endif
