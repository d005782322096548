/* Operators from specs written in a test. */
#ifndef TESTS_OPERATOR_LOAD_H
#define TESTS_OPERATOR_LOAD_H

#include "generator/derive/operator.h"
#include "generator/operator/rational.h"
#include "tests/support/support.h"

#include <string.h>

/* `keys` are those of a spec, less its name. A failure leaves NULL. */
static inline DpsbpStatus load_keys(Operator **op, const char *keys) {
  Text lua = {0};
  text_printf(&lua, "return { name = 'mine', %s }", keys);
  *op = NULL;
  const DpsbpStatus status = operator_load(scratch_file("mine.lua", text_string(&lua)), op);
  text_free(&lua);
  return status;
}

/* Keys hold '=', and anything else is a name or a path. */
static inline Operator *load(const char *name_or_keys) {
  Operator *op = NULL;
  assert_ok(strchr(name_or_keys, '=') ? load_keys(&op, name_or_keys) : operator_load(name_or_keys, &op));
  return op;
}

/* `nodes` is ignored for DG. */
static inline Matrices *matrices_of(const Operator *op, int32_t nodes) {
  Matrices *m = NULL;
  assert_ok(operator_matrices(op, operator_info(op)->nodes ? operator_info(op)->nodes : nodes, &m));
  return m;
}

static inline Matrices *load_matrices(const char *name_or_keys, int32_t nodes) {
  Operator *op = load(name_or_keys);
  Matrices *m = matrices_of(op, nodes);
  operator_destroy(op);
  return m;
}

/* Exactly; destroys both. */
static inline void assert_same_matrices(Matrices *a, Matrices *b) {
  assert_int_equal(a->nodes, b->nodes);
  for (int32_t i = 0; i < a->nodes; i++)
    assert_true(mpq_equal(a->x[i], b->x[i]) && mpq_equal(a->h[i], b->h[i]));
  for (int32_t i = 0; i < a->nodes * a->nodes; i++)
    assert_true(mpq_equal(a->d_plus[i], b->d_plus[i]) && mpq_equal(a->d_minus[i], b->d_minus[i]));
  matrices_destroy(a);
  matrices_destroy(b);
}

static inline void assert_verified_on(const Operator *op, int32_t nodes) {
  Matrices *m = matrices_of(op, nodes);
  const Claims claims = operator_claims(op);
  Verification verification;
  assert_ok(verify_matrices(m, &claims, &verification));
  assert_ok(verification_status(&verification));
  matrices_destroy(m);
}

#endif
