/* The frame of a run that broke down may hold any values, and keeps them out of the others' scale. */
#include "common/plot.h"
#include "runtime/run/frame.h"
#include "tests/analysis/fixture.h"

#include <stdlib.h>

static void write_scaled(Fixture fixture, const Folder *folder, const char *stem, double size) {
  const DpsbpInfo *info = dpsbp_solver_info(fixture.solver);
  double *state = calloc((size_t)info->fields * info->nodes, sizeof *state);
  assert_non_null(state);
  for (size_t i = 0; i < info->nodes; i++) state[i] = 2 * i < info->nodes ? size : 2 * size;
  assert_ok(dpsbp_solver_set_state(fixture.solver, state));
  free(state);
  assert_ok(frame_write(&(Frame){fixture.loaded, fixture.solver, folder, stem, NULL, NULL}));
}

static Extent shown_in(const Folder *folder, const char *stem) {
  Text script = {0};
  Scale scale;
  size_t block[2];
  assert_ok(text_read(&script, folder_file(folder, "%s-h.gp", stem).text));
  assert_true(scale_find_block(script.data, &scale, block));
  text_free(&script);
  assert_int_equal(file_exists(folder_file(folder, "%s-h.png", stem).text), plot_available());
  return scale.shown;
}

static void check_case(const char *name) {
  const Fixture fixture = fixture_start(name, "mesh.elements=2 output.pictures=h output.formats=false");
  Folder folder;
  assert_ok(folder_open(&folder, scratch_path(name), FOLDER_NEW));
  write_scaled(fixture, &folder, "snapshot-0000", 1);
  write_scaled(fixture, &folder, "snapshot-0001", 2);
  write_scaled(fixture, &folder, "last-valid", 8e307);
  assert_near(shown_in(&folder, "snapshot-0000").greatest, 4, 1e-12);
  assert_near(shown_in(&folder, "snapshot-0001").greatest, 4, 1e-12);
  assert_true(shown_in(&folder, "last-valid").least >= 1e300);

  write_scaled(fixture, &folder, "final", 3);
  assert_near(shown_in(&folder, "snapshot-0000").greatest, 6, 1e-12);
  assert_near(shown_in(&folder, "final").least, 1, 1e-12);
  folder_close(&folder);
  fixture_end(fixture);
}

static void a_last_valid_frame_keeps_its_own_scale(void **state) {
  (void)state;
  check_case("swe1d");
  check_case("vortex");
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_last_valid_frame_keeps_its_own_scale)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
