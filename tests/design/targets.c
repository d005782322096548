/* What fdopt and drpopt promise against the shipped fd and drp. */
#include "common/shipped.h"
#include "generator/design/design.h"
#include "generator/operator/spec.h"
#include "tests/design/measure.h"

static const int32_t unseen_grids[] = {37, 64, 101};

static void assert_same_shape(const Operator *ours, const Operator *theirs) {
  const OperatorInfo *a = operator_info(ours), *b = operator_info(theirs);
  assert_true(a->order == b->order && a->first == b->first && a->width == b->width && a->rows <= b->rows);
}

static void assert_gain_elsewhere(const Operator *ours, const Operator *theirs, double ratio) {
  for (size_t i = 0; i < COUNT(unseen_grids); i++)
    assert_at_most(unseen_error(matrices_of(ours, unseen_grids[i])),
                   ratio * unseen_error(matrices_of(theirs, unseen_grids[i])));
}

static void fdopt_meets_its_targets(void **state) {
  (void)state;
  /* The better of Mattsson 2017 and Mattsson, Niemelä and Winters 2026, and the share of it to reach. */
  static const double best[] = {3.67e-2, 6.74e-3, 1.83e-3, 3.58e-4, 1.04e-4, 5.56e-5};
  static const double share[] = {1, 1, 1, 1, 0.85, 0.5}, elsewhere[] = {1, 0.8, 0.6, 0.2, 0.1, 0.05};
  for (int32_t order = 4; order <= 9; order++) {
    Operator *ours = load(numbered("fdopt", order)), *theirs = load(numbered("fd", order));
    assert_same_shape(ours, theirs);
    Matrices *a = matrices_of(ours, FIGURE_NODES), *b = matrices_of(theirs, FIGURE_NODES);
    for (int32_t j = 0; j < FIGURE_NODES; j++)
      assert_true(mpq_equal(a->d_plus[24 * FIGURE_NODES + j], b->d_plus[24 * FIGURE_NODES + j]));
    const Figures found = figures_of(a), published = figures_of(b);
    assert_at_most(found.error, share[order - 4] * best[order - 4]);
    assert_at_most(found.radius, fmax(2.3, 1.05 * published.radius));
    assert_gain_elsewhere(ours, theirs, elsewhere[order - 4]);
    operator_destroy(ours);
    operator_destroy(theirs);
  }
}

static void drpopt_meets_its_targets(void **state) {
  (void)state;
  static const double dispersion[] = {0.033, 0.033, 0.027, 0.027}, elsewhere[] = {0.5, 0.85, 0.4, 0.3};
  for (int32_t order = 4; order <= 7; order++) {
    Operator *ours = load(numbered("drpopt", order)), *theirs = load(numbered("drp", order));
    assert_same_shape(ours, theirs);
    const Figures found = figures_of(matrices_of(ours, FIGURE_NODES));
    const Figures published = figures_of(matrices_of(theirs, FIGURE_NODES));
    assert_at_most(dispersion_of(ours), dispersion[order - 4]);
    assert_at_most(found.error, 0.75 * published.error);
    assert_at_most(found.radius, 1.1 * published.radius);
    assert_gain_elsewhere(ours, theirs, elsewhere[order - 4]);
    operator_destroy(ours);
    operator_destroy(theirs);
  }
}

/* Otherwise generated code would depend on the machine's floating point. */
static void shipped_specs_leave_nothing_to_design(void **state) {
  (void)state;
  static const char *const names[] = {"fd10",   "central2", "central4", "central6", "central8",
                                      "fdopt4", "fdopt5",   "fdopt6",   "fdopt7",   "fdopt8",
                                      "fdopt9", "drpopt4",  "drpopt5",  "drpopt6",  "drpopt7"};
  for (size_t i = 0; i < COUNT(names); i++) {
    Path path;
    OperatorSpec *spec = NULL;
    assert_ok(shipped_find(&path, "operator", names[i]));
    assert_ok(operator_spec_read(path.text, &spec));
    assert_ok(design_complete(spec));
    assert_string_equal(text_string(&spec->request), "");
    operator_spec_destroy(spec);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(fdopt_meets_its_targets),
                                     cmocka_unit_test(drpopt_meets_its_targets),
                                     cmocka_unit_test(shipped_specs_leave_nothing_to_design)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
