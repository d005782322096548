#include "common/plot.h"
#include "common/process.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const double x[] = {1, 2, 3, 4}, y[] = {1, 0.1, NAN, 0.001}, zeros[4];

static DpsbpStatus draw(const char *name, const char *label, const double *values) {
  const Curve curves[] = {{.label = label, .x = x, .y = values, .count = 4, .style = PLOT_LINES_AND_POINTS}};
  return plot_lines(scratch_path(name),
                    &(LinePlot){label, label, label, .log_y = true, .curves = curves, .curve_count = 1});
}

static void assert_starts_with(const char *name, const char *start) {
  Text text = {0};
  assert_ok(file_read(&text, scratch_path(name)));
  assert_int_equal(strncmp(text.data, start, strlen(start)), 0);
  text_free(&text);
}

static void a_script_draws_its_picture_again(void **state) {
  (void)state;
  if (!plot_available()) skip();
  assert_ok(draw("a.png", "error", y));
  assert_starts_with("a.png", "\x89PNG");
  assert_int_equal(unlink(scratch_path("a.png")), 0);
  assert_ok(process_run((const char *[]){"gnuplot", "a.gp", NULL}, scratch_path(""), NULL));
  assert_starts_with("a.png", "\x89PNG");
  assert_ok(draw("empty.png", NULL, zeros));
  assert_starts_with("empty.png", "\x89PNG");
}

static void names_and_labels_stay_text(void **state) {
  (void)state;
  if (!plot_available()) skip();
  const char *odd = "<'\"`touch ran` @a #\\1 é%s\n.png";
  assert_ok(draw(odd, "'; system 'touch ran'\n\"`touch ran`\\", y));
  assert_starts_with(odd, "\x89PNG");
  assert_false(file_exists(scratch_path("ran")));
}

static void without_gnuplot_the_data_is_written(void **state) {
  (void)state;
  setenv("PATH", scratch_path(""), true);
  assert_ok(draw("b.png", "error", y));
  assert_false(file_exists(scratch_path("b.png")));
  assert_starts_with("b.dat", "1 1\n2 0.10000000000000001\n\n4 0.001\n");
  assert_starts_with("b.gp", "set terminal");
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_script_draws_its_picture_again),
                                     cmocka_unit_test(names_and_labels_stay_text),
                                     cmocka_unit_test(without_gnuplot_the_data_is_written)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
