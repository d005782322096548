#include "common/options.h"
#include "tests/support/support.h"

static struct {
  bool quick;
  const char *format;
  int32_t threads;
  double scale;
  Words sets;
  Arguments arguments;
} parsed;

static DpsbpStatus run(int argc, char **argv) {
  static const char *const formats[] = {"json", "csv", NULL};
  const Option options[] = {
      {"--quick", NULL, "hurry", .flag = &parsed.quick},
      {"--format", "F", "format", .text = &parsed.format, .choices = formats, .required = true},
      {"--threads", "N", "threads", .integer = &parsed.threads, .least = 1, .most = 8},
      {"--scale", "X", "scale", .number = &parsed.scale},
      {"--set", "KEY=VALUE", "override", .words = &parsed.sets}};
  const Usage usage = {"tool run", "CASE", "Runs.", "tool run a --format csv", options, COUNT(options), 1, 1};
  return options_parse(&usage, argc, argv, &parsed.arguments);
}

static DpsbpStatus dispatch(char **argv) {
  static const Command commands[] = {{"run", "runs", run}};
  static const Program program = {"tool", "A tool.", "tool run a", commands, COUNT(commands)};
  int argc = 0;
  while (argv[argc]) argc++;
  return options_dispatch(&program, argc, argv);
}

#define TOOL(...) dispatch((char *[]){"tool", __VA_ARGS__, NULL})

static void values_reach_their_targets(void **state) {
  (void)state;
  assert_ok(TOOL("run", "--set", "a=1", "--set=b=2", "--quick", "--scale", "-0.5", "--threads=3", "--format",
                 "csv", "--", "--help"));
  assert_true(parsed.quick && parsed.threads == 3 && parsed.scale == -0.5 && !parsed.arguments.helped);
  assert_string_equal(parsed.format, "csv");
  assert_int_equal(parsed.sets.count, 2);
  assert_string_equal(parsed.sets.items[1], "b=2");
  assert_string_equal(parsed.arguments.operands.items[0], "--help");
  assert_ok(TOOL("run", "--nonsense", "--help"));
  assert_true(parsed.arguments.helped);
}

static void mistakes_are_named(void **state) {
  (void)state;
  assert_refused(dispatch((char *[]){"tool", NULL}), "missing COMMAND");
  assert_refused(TOOL("rnu"), "unknown command \"rnu\"; did you mean \"run\"?");
  assert_refused(TOOL("run"), "missing CASE; for example: tool run a --format csv");
  assert_refused(TOOL("run", "a"), "missing --format F");
  assert_refused(TOOL("run", "a", "b"), "unexpected argument \"b\"");
  assert_refused(TOOL("run", "--thread=2"), "did you mean \"--threads\"?");
  assert_refused(TOOL("run", "--threads", "9"), "--threads: must be an integer from 1 to 8, not \"9\"");
  assert_refused(TOOL("run", "--threads", "--quick"), "--threads needs a value");
  assert_refused(TOOL("run", "--scale", "0,5"), "--scale: \"0,5\" is not a finite number");
  assert_refused(TOOL("run", "--format", "jsno"), "did you mean \"json\"?");
  assert_refused(TOOL("run", "--quick=yes"), "--quick takes no value");
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(values_reach_their_targets),
                                     cmocka_unit_test(mistakes_are_named)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
