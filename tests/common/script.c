#include "common/script.h"
#include "common/process.h"
#include "tests/support/support.h"

#include <locale.h>
#include <stdlib.h>

static Script *script;
static Value root;

static int open_script(void **state) {
  (void)state;
  return (int)script_open(&script);
}

static int close_script(void **state) {
  (void)state;
  script_close(script);
  return 0;
}

static DpsbpStatus run(const char *source) { return script_run_text(script, "a.lua", source, &root); }

static Value key(const char *name) { return value_field(root, name); }

static double number_of(Value value) {
  double number = -1;
  assert_ok(value_number(value, &number));
  return number;
}

static const char *string_of(Value value) {
  const char *string = "";
  assert_ok(value_string(value, &string));
  return string;
}

static void values_are_read_with_their_types(void **state) {
  (void)state;
  const char *path =
      scratch_file("a.lua", "\xEF\xBB\xBFreturn { n = 4.0, on = true,\r\n m = { { 1, 2.5 } } }");
  assert_ok(script_run_file(script, path, &root));
  int32_t n = 0;
  bool on = false;
  size_t length = 0;
  const char *keys[3];
  assert_ok(value_integer(key("n"), 1, 4, &n));
  assert_ok(value_boolean(key("on"), &on));
  assert_ok(value_list(value_item(key("m"), 0), 1, 2, &length));
  assert_true(n == 4 && on && length == 2 && number_of(value_item(value_item(key("m"), 0), 1)) == 2.5);
  assert_true(number_of(value_field(key("absent"), "deeper")) == -1);
  assert_ok(value_list_keys(root, keys, COUNT(keys), &length));
  assert_true(length == 3 && *keys[0] == 'm' && *keys[1] == 'n' && *keys[2] == 'o');
  assert_refused(value_list_keys(root, keys, 2, &length), "give at most 2");
}

static void bad_values_name_file_key_and_fix(void **state) {
  (void)state;
  assert_ok(run("return { s = '1', nan = 0/0, zero = 0, half = 0.5, z = 'a\\0', holes = { 1, nil, 3 },\n"
                "         mesh = { elemnts = { {}, 2 } } }"));
  double x;
  int32_t n;
  const char *s, *const names[] = {"elements"};
  const Value list = value_field(key("mesh"), "elemnts");
  assert_refused(value_number(key("s"), &x), "a.lua: s: must be a finite number, not the string \"1\"");
  assert_refused(value_number(key("nan"), &x), "not NaN");
  assert_refused(value_positive(key("zero"), &x), "above 0, not 0");
  assert_refused(value_integer(key("half"), 0, 9, &n), "an integer from 0 to 9, not 0.5");
  assert_refused(value_number(value_item(list, 0), &x),
                 "mesh.elemnts[1]: must be a finite number, not a table");
  assert_refused(value_string(key("z"), &s), "zero character");
  assert_refused(value_name(key("s"), &s), "a.lua: s: \"1\" is not a valid name");
  assert_refused(value_choice(key("s"), names, 1, NULL),
                 "a.lua: s: unknown value \"1\"; choose from elements");
  assert_refused(value_list(key("holes"), 0, 9, NULL), "plain list");
  assert_refused(value_list(list, 3, 3, NULL), "must have 3 items, not 2");
  assert_refused(value_keys(key("mesh"), names, 1),
                 "mesh: unknown key \"elemnts\"; did you mean \"elements\"?");
  assert_refused(value_keys(list, names, 1), "without a name");
  assert_refused(value_require(key("mesh"), "nodes", "20"), "a.lua: mesh.nodes: missing; add nodes = 20");
}

static void errors_name_file_and_line(void **state) {
  (void)state;
  Value result;
  assert_refused(run("return {\n a = = }"), "a.lua:2: unexpected symbol");
  assert_refused(run("\nerror({})"), "a.lua:2: error() was given a table");
  assert_refused(run("return {\u00A0}"), "no-break space");
  assert_refused(run("a = 1"), "a.lua: the file must return a table, not nil");
  assert_ok(run("return { f = function(x)\n\n return sin(x) end }"));
  assert_refused(script_call(key("f"), (double[]){1}, 1, &result),
                 "a.lua:3: attempt to call a nil value (global 'sin'); write math.sin");
  const char *name = "a/path/that/is/far/too/long/for/lua/to/keep/whole/in/its/own/messages/a.lua";
  assert_refused(script_run_text(script, name, "\n?", &root),
                 "a/path/that/is/far/too/long/for/lua/to/keep/"
                 "whole/in/its/own/messages/a.lua:2: unexpected");
}

/* Together these calls take more than one budget of instructions, and more slots than the stack has. */
static void each_call_has_its_own_budget(void **state) {
  (void)state;
  assert_ok(run("return { f = function(x, y) for _ = 1, 200 do end return { h = x * y } end }"));
  const Value function = key("f");
  for (int i = 0; i < 1100000; i++) {
    Value result;
    assert_ok(script_call(function, (double[]){i, 0.5}, 2, &result));
    assert_true(number_of(value_field(result, "h")) == i * 0.5);
    value_release(result);
  }
}

static void overrides_take_expressions_and_words(void **state) {
  (void)state;
  assert_ok(run("return { mesh = { domain = { 0, 1 } }, gone = 1, n = 1 }"));
  const char *const good[] = {
      "mesh.domain[2]=2*4", "time.dt=1e-3", "form=table", "a=my-op", "b=./x/y.lua", "c=1,5", "d='7'",
      "gone=nil",           "e={3,4}"};
  for (size_t i = 0; i < COUNT(good); i++) assert_ok(script_override(root, good[i]));
  assert_true(number_of(value_item(value_field(key("mesh"), "domain"), 1)) == 8);
  assert_true(number_of(value_field(key("time"), "dt")) == 1e-3 && number_of(value_item(key("e"), 1)) == 4);
  const char *const strings[][2] = {
      {"form", "table"}, {"a", "my-op"}, {"b", "./x/y.lua"}, {"c", "1,5"}, {"d", "7"}};
  for (size_t i = 0; i < COUNT(strings); i++)
    assert_string_equal(string_of(key(strings[i][0])), strings[i][1]);
  assert_false(value_present(key("gone")));
  const char *const bad[] = {"", "n", "=1", "mesh..b=1", "mesh.=1", "e[1=2", "a b=1"};
  for (size_t i = 0; i < COUNT(bad); i++) assert_refused(script_override(root, bad[i]), "expected KEY=VALUE");
  assert_refused(script_override(root, "n.x=1"), "n is a number, not a table");
  assert_refused(script_override(root, "e={3,"), "--set");
}

static void a_decimal_comma_changes_nothing(void **state) {
  (void)state;
  const char *const compile[] = {"localedef", "-i", "de_DE", "-f", "ISO-8859-1", scratch_path("de_DE"), NULL};
  if (process_run(compile, NULL, NULL) != DPSBP_OK) skip();
  setenv("LOCPATH", scratch_path(""), true);
  assert_non_null(setlocale(LC_NUMERIC, "de_DE"));
  assert_ok(run("return { x = 0.5 + tonumber('0.25'), s = 0.5 .. string.format(' %.1f', 1.5) }"));
  assert_true(number_of(key("x")) == 0.75);
  assert_string_equal(string_of(key("s")), "0.5 1.5");
  Text text = {0};
  double number = 0;
  text_printf(&text, "%g %s", 0.5, text_number(1.5).text);
  assert_string_equal(text.data, "0.5 1.5");
  text_free(&text);
  assert_true(text_to_number("2.5", &number) && number == 2.5);
  assert_refused(FAIL(DPSBP_BAD_INPUT, "%g", 0.5), "0.5");
  assert_string_equal(localeconv()->decimal_point, ","); /* the host keeps its locale */
  setlocale(LC_NUMERIC, "C");
}

#define SCRIPT_TEST(test) cmocka_unit_test_setup_teardown(test, open_script, close_script)

int main(void) {
  const struct CMUnitTest tests[] = {SCRIPT_TEST(values_are_read_with_their_types),
                                     SCRIPT_TEST(bad_values_name_file_key_and_fix),
                                     SCRIPT_TEST(errors_name_file_and_line),
                                     SCRIPT_TEST(each_call_has_its_own_budget),
                                     SCRIPT_TEST(overrides_take_expressions_and_words),
                                     SCRIPT_TEST(a_decimal_comma_changes_nothing)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
