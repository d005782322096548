#include "common/names.h"
#include "common/shipped.h"
#include "tests/support/support.h"

#include <string.h>

static void slips_find_their_name(void **state) {
  (void)state;
  const char *const names[] = {"elements", "nodes", "domain", "dt", "g"};
  const char *const slips[][2] = {{"elemnts", "elements"}, {"ndoes", "nodes"}, {"DOMAIN", "domain"},
                                  {"elem", "elements"},    {"td", "dt"},       {"G", "g"}};
  for (size_t i = 0; i < COUNT(slips); i++)
    assert_string_equal(names_nearest(slips[i][0], names, COUNT(names)), slips[i][1]);
  assert_null(names_nearest("viscosity", names, COUNT(names)));
  assert_null(names_nearest("x", names, COUNT(names)));
  assert_refused(names_find("key", "node", names, 2, NULL),
                 "unknown key \"node\"; did you mean \"nodes\"? Choose from elements, nodes");
}

static void only_plain_names_are_valid(void **state) {
  (void)state;
  char longest[NAME_SIZE + 1] = {0};
  memset(longest, 'a', NAME_SIZE);
  assert_ok(names_check("name", "my-fd_4"));
  assert_ok(names_check("name", longest + 1));
  const char *const bad[] = {"", "4th", "-a", "a b", "../a", "a\"", "é", longest};
  for (size_t i = 0; i < COUNT(bad); i++) assert_refused(names_check("name", bad[i]), "is not a valid name");
}

static void shipped_names_and_paths_are_found(void **state) {
  (void)state;
  Path path;
  assert_ok(shipped_find(&path, "operator", "fd4"));
  assert_true(path_ends_with(path.text, "/specs/operators/fd4.lua"));
  const char *own = scratch_file("fd4.lua", "");
  assert_ok(shipped_find(&path, "operator", own));
  assert_string_equal(path.text, own);
  assert_refused(shipped_find(&path, "operator", "df4"), "did you mean \"");
  assert_refused(shipped_find(&path, "operator", "absent.lua"), "absent.lua: no such file");

  NameList list;
  size_t ninth = 0, tenth = 0;
  assert_ok(shipped_list(&list, "operator"));
  assert_ok(names_find("operator", "fd9", list.names, list.count, &ninth));
  assert_ok(names_find("operator", "fd10", list.names, list.count, &tenth));
  assert_int_equal(tenth, ninth + 1);
  shipped_list_free(&list);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(slips_find_their_name),
                                     cmocka_unit_test(only_plain_names_are_valid),
                                     cmocka_unit_test(shipped_names_and_paths_are_found)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
