/* Energy spectra of flows whose Fourier series is known. */
#include "runtime/analysis/shells.h"
#include "tests/analysis/fixture.h"

#include <stdlib.h>

typedef struct {
  double amplitude, kx, ky; /* waves along each side */
} Wave;

static Shells shells_of(const DpsbpSolver *solver, const Wave *waves, size_t count) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  const double(*domain)[2] = info->problem.domain;
  const double lx = domain[0][1] - domain[0][0],
               ly = info->problem.dimensions == 2 ? domain[1][1] - domain[1][0] : 1;
  double *u = calloc(info->nodes, sizeof *u);
  assert_non_null(u);
  for (size_t i = 0; u && i < info->nodes; i++) {
    double at[2];
    dpsbp_solver_node_position(solver, i, at);
    for (const Wave *w = waves; w < waves + count; w++)
      u[i] += w->amplitude * cos(2 * M_PI * (w->kx * at[0] / lx + w->ky * at[1] / ly) + 0.4);
  }
  Shells shells = {0};
  assert_ok(shells_add(&shells, solver, u));
  free(u);
  return shells;
}

static void check_wave(const char *name, const char *mesh, Wave wave, size_t shell, double tolerance) {
  const Fixture fixture = fixture_start(name, mesh);
  Shells shells = shells_of(fixture.solver, &wave, 1);
  const double mean_square = wave.amplitude * wave.amplitude * (shell == 0 ? pow(cos(0.4), 2) : 0.5);
  assert_true(shell < shells.count);
  for (size_t n = 0; n < shells.count; n++)
    assert_near(shells.energy[n] / (mean_square / 2), n == shell ? 1 : 0, tolerance);
  shells_free(&shells);
  fixture_end(fixture);
}

static void single_modes_land_in_their_shells(void **state) {
  (void)state;
  static const char dg[] = "operator=dg6 mesh.elements={16,13}",
                    fd[] = "operator=fd4 mesh.elements={3,2} mesh.nodes=16";
  static const struct {
    Wave wave;
    size_t shell;
  } modes[] = {{{2, 0, 0}, 0},  {{3, 1, 0}, 1}, {{3, 0, 2}, 2}, {{1, 1, 1}, 1},
               {{5, 3, -4}, 5}, {{1, 2, 2}, 2}, {{7, 4, 4}, 5}};
  for (size_t i = 0; i < COUNT(modes); i++) {
    check_wave("vortex", dg, modes[i].wave, modes[i].shell, 1e-6);
    check_wave("vortex", fd, modes[i].wave, modes[i].shell, 1e-13);
  }
  check_wave("vortex", fd, (Wave){1, 22, -14}, 26, 1e-13);
  check_wave("vortex", "operator=dg6 mesh.domain={{0,0.9},{0,0.3}}", (Wave){1, 0, 2}, 6, 1e-6);
  check_wave("burgers", "operator=dg6", (Wave){2, 3, 0}, 3, 1e-6);
}

static void slope_is_that_of_a_power_law(void **state) {
  (void)state;
  Wave waves[12];
  for (size_t i = 0; i < COUNT(waves); i++) {
    const double n = (double)i + 1;
    waves[i] = (Wave){pow(n, -3.5 / 2), i % 2 ? n : 0, i % 2 ? 0 : n};
  }
  const Fixture fixture = fixture_start("vortex", "operator=dg6 mesh.elements=16");
  Shells shells = shells_of(fixture.solver, waves, COUNT(waves));
  assert_int_equal(shells.complete, 16 * 8 / 2);
  const Fit fit = shells_fit(&shells, 2, COUNT(waves));
  assert_near(fit_slope(&fit), -3.5, 1e-3);
  shells_free(&shells);
  fixture_end(fixture);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(single_modes_land_in_their_shells),
                                     cmocka_unit_test(slope_is_that_of_a_power_law)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
