/* Steppers' specs: their verification, their schedules, and the orders that they reach. */
#include "common/stepper/schedule.h"
#include "tests/kernel/schemes.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char HEUN[] = "return { order = 2, a = { { 0, 0 }, { 1, 0 } }, b = { 0.5, 0.5 }, c = { 0, 1 },"
                           "embedded = { order = 1, b = { 1 } } }";

/* Butcher's method of order 5, J. Austral. Math. Soc. 4 (1964). */
static const char FIFTH[] =
    "return { order = 5, a = { { 1/4 }, { 1/8, 1/8 }, { 0, -1/2, 1 }, { 3/16, 0, 0, 9/16 },"
    "{ -3/7, 2/7, 12/7, -12/7, 8/7 } }, b = { 7/90, 0, 32/90, 12/90, 32/90, 7/90 } }";

static const char FORCED[] = "return { equation = 'burgers', operator = 'dg4', upwind = { rule = 'constant' "
                             "}, mesh = { domain = { 0, 6 }, elements = 2 },"
                             "initial = function(x) return { u = math.sin(x) } end,"
                             "source = function(x, t) return { u = math.cos(3 * t + x) } end }";

static double observed_order(const char *method) {
  enum { NODES = 10 };
  double u[3][NODES], change[2] = {0};
  for (int k = 0; k < 3; k++) {
    char setting[PATH_SIZE + 64];
    snprintf(setting, sizeof setting, "time={ method = '%s', dt = %g }", method, ldexp(0.01, -k));
    const Started run = start_case(FORCED, setting, NULL);
    assert_ok(dpsbp_solver_advance(run.solver, 0.4, INT64_MAX));
    dpsbp_solver_get_state(run.solver, u[k]);
    end_case(run);
  }
  for (int k = 0; k < 2; k++)
    for (size_t i = 0; i < NODES; i++) change[k] += fabs(u[k][i] - u[k + 1][i]);
  return log2(change[0] / change[1]);
}

static void each_stepper_converges_at_its_order(void **unused) {
  (void)unused;
  size_t shipped = 0;
  for (const char *name; (name = catalogue_name(registry.steppers, shipped)); shipped++) {
    Text text = {0};
    Tableau tableau;
    assert_ok(catalogue_read_stepper(name, &text, &tableau));
    assert_near(observed_order(name), tableau.order, 0.15);
    text_free(&text);
  }
  assert_true(shipped >= 3);
  assert_near(observed_order(scratch_file("heun.lua", HEUN)), 2, 0.15);
  assert_near(observed_order(scratch_file("fifth.lua", FIFTH)), 5, 0.15);
}

/* Each coefficient of each shipped spec in turn is made wrong in its tenth digit. */
static void a_wrong_coefficient_is_refused(void **unused) {
  (void)unused;
  static const char spoil[] = "local spec = (function()\n%s\nend)() local n = %d\n"
                              "local function spoil(t) for k, v in pairs(t) do if type(v) == 'table' then "
                              "spoil(v) elseif type(k) == 'number' then\n"
                              "n = n - 1 if n == 0 then t[k] = v + 1e-10 end end end end spoil(spec) "
                              "assert(n <= 0, 'no more') return spec";
  for (const EmbeddedSpec *const *spec = registry.steppers; *spec; spec++) {
    int refused = 0;
    for (DpsbpStatus status = DPSBP_FAILED; status == DPSBP_FAILED; refused++) {
      Text text = {0};
      Tableau tableau;
      text_printf(&text, spoil, (*spec)->text, refused + 1);
      status = tableau_parse(&tableau, "wrong.lua", text_string(&text));
      if (status != DPSBP_FAILED) assert_refused(status, "no more");
      text_free(&text);
    }
    assert_true(refused > 20);
  }
}

static void bad_specs_are_explained(void **unused) {
  (void)unused;
  static const struct {
    const char *text, *message;
    DpsbpStatus status;
  } specs[] = {{"order = 3, a = { { 1 } }, b = { 0.5, 0.5 }",
                "order 3 fails: the sum of b A(c) is 0, not 1/6", DPSBP_FAILED},
               {"order = 2, a = { { 1 } }, b = { 0.5, 0.5 }, c = { 0, 0.9 }", "c[2]: is 0.9", DPSBP_FAILED},
               {"order = 1, alpha = { { 0.9 } }, beta = { { 1 } }", "alpha[1]: sums to 0.9", DPSBP_FAILED},
               {"order = 2, a = { { 1 } }, b = { 0.5, 0.5 }, embedded = { order = 1, b = { 0.5, 0.5 } }",
                "cannot see", DPSBP_FAILED},
               {"order = 2, a = { { 0.5 } }, b = { 1 }", "only explicit methods", DPSBP_BAD_INPUT},
               {"order = 1, a = {}, b = { 1 }, alpha = { { 1 } }", "mixes two forms", DPSBP_BAD_INPUT},
               {"a = {}, b = { 1 }", "order: missing", DPSBP_BAD_INPUT},
               {"family = 'dg', degree = 3", "this is an operator's spec, not a stepper's", DPSBP_BAD_INPUT}};
  for (size_t k = 0; k < COUNT(specs); k++) {
    char text[200];
    Tableau tableau;
    snprintf(text, sizeof text, "return { %s }", specs[k].text);
    assert_fails(tableau_parse(&tableau, "mine.lua", text), specs[k].status, specs[k].message);
  }
}

/* Rows with gaps, and with weights that cancel. */
static Tableau random_tableau(Random *random) {
  static const double weights[] = {0, 0, 0, 1, -1, 0.5, -0.5, 0.3};
  Tableau t = {.stages = random_integer(random, 1, MOST_STAGES), .embedded_order = 1};
  for (int32_t i = 1; i <= t.stages + 1; i++) {
    const int32_t count = i < t.stages ? i : t.stages;
    double sum = 0;
    for (int32_t k = 0; k < count; k++) {
      sum += t.alpha[i][k] = weights[random_integer(random, 0, 7)] / (1 + count / 4.0);
      t.beta[i][k] = weights[random_integer(random, 0, 7)];
    }
    t.alpha[i][random_integer(random, 0, count - 1)] += 1 - sum;
  }
  return t;
}

static void check_schedule(const Tableau *t, ScheduleKind kind) {
  double y[TABLEAU_ROWS] = {0.7}, arrays[MOST_ARRAYS] = {0.7};
  for (int32_t i = 1; i <= t->stages + 1; i++)
    for (int32_t k = 0; k < i && k < t->stages; k++)
      y[i] += t->alpha[i][k] * y[k] + t->beta[i][k] * cos(y[k]);
  Schedule s;
  schedule_create(&s, t, kind);
  assert_true(s.arrays <= MOST_ARRAYS);
  for (const ScheduledStage *stage = s.stages; stage < s.stages + s.stage_count; stage++)
    for (const ScheduledUpdate *c = s.updates + stage->first; c < s.updates + stage->end; c++) {
      assert_int_not_equal(c->out, stage->in);
      arrays[c->out] = arrays[c->origin] + c->weight * (arrays[c->toward] - arrays[c->origin]) +
                       c->step * cos(arrays[stage->in]);
    }
  assert_near(arrays[s.result], y[t->stages], 1e-10);
  assert_near(arrays[s.estimate], y[t->stages + (kind == SCHEDULE_ESTIMATING)], 1e-10);
  if (kind != SCHEDULE_BARE) assert_near(arrays[0], 0.7, 0);
}

static void a_schedule_computes_its_rows(void **unused) {
  (void)unused;
  Random random = {104};
  for (int trial = 0; trial < 3000; trial++) {
    const Tableau tableau = random_tableau(&random);
    for (ScheduleKind kind = SCHEDULE_BARE; kind <= SCHEDULE_ESTIMATING; kind++)
      check_schedule(&tableau, kind);
  }
}

static void the_default_follows_the_way_the_step_is_given(void **unused) {
  (void)unused;
  static const char *const settings[][2] = {
      {"time.stop=1", "ssprk104"}, {"time.tolerance=1e-4", "ssprk104"}, {"time.dt=0.1", "ssprk54"},
      {"time.cfl=0.1", "ssprk54"}, {"time.dt_per_gap=0.1", "ssprk54"},  {"time.method=rk4", "rk4"}};
  for (size_t k = 0; k < COUNT(settings); k++) {
    const Started run = start_case(FORCED, settings[k][0], NULL);
    assert_string_equal(dpsbp_solver_method(run.solver), settings[k][1]);
    end_case(run);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_stepper_converges_at_its_order), cmocka_unit_test(a_wrong_coefficient_is_refused),
      cmocka_unit_test(bad_specs_are_explained), cmocka_unit_test(a_schedule_computes_its_rows),
      cmocka_unit_test(the_default_follows_the_way_the_step_is_given)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
