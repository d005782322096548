#include "common/script.h"
#include "tests/support/support.h"

/* Runs a script, and reads the number x of its table. */
static DpsbpStatus run(const char *source, double *x) {
  Script *script;
  Value root;
  TRY(script_open(&script));
  DpsbpStatus status = script_run_text(script, "a.lua", source, &root);
  if (status == DPSBP_OK && x) status = value_number(value_field(root, "x"), x);
  script_close(script);
  return status;
}

static void the_globals_are_these_and_no_others(void **state) {
  (void)state;
  assert_ok(
      run("local names = {}\n"
          "for name in pairs(_G) do table.insert(names, name) end\n"
          "table.sort(names)\n"
          "names = table.concat(names, ' ')\n"
          "assert(names == '_G _VERSION assert error ipairs math next pairs pcall print rawequal rawget '"
          ".. 'rawlen rawset select string table tonumber tostring type utf8', names)\n"
          "assert(not string.dump and not ('').dump)\n"
          "return {}",
          NULL));
  assert_refused(run("io.open('a')", NULL), "a.lua:1: attempt to index a nil value (global 'io'); specs and "
                                            "cases run in a sandbox without io");
  assert_refused(run("\x1bLuaT", NULL), "attempt to load a binary chunk");
}

static void everyday_lua_works(void **state) {
  (void)state;
  assert_ok(run("assert(select('#', pcall(math.modf, 1.5)) == 3)\n"
                "local ok, message = pcall(error, 'no')\n"
                "assert(not ok and message == 'no')\n"
                "assert(('order = 12'):match('^%s*(%a+)%s*=%s*%d+$') == 'order')\n"
                "assert(('1/3 '):rep(500):gsub('%S+', '') == (' '):rep(500))\n"
                "local t = {}\n"
                "for i = 1, 1000000 do t[i] = i end\n"
                "assert(table.remove(table.move(t, 1, 3, 2), 2) == 1)\n"
                "return {}",
                NULL));
}

/* On other subjects of these lengths, each of the patterns would backtrack for too long. */
static void ordinary_patterns_run(void **state) {
  (void)state;
  assert_ok(run("local row = ('1.2345678901234567e-01  '):rep(8)\n"
                "assert(select('#', row:match(('(%S+)%s+'):rep(8))) == 8)\n"
                "assert(not row:find('^%s*([+-]?%d+%.?%d*[eE]?[+-]?%d*)%s*,%s*(.-)%s*$'))\n"
                "local text, words, last = (row .. '\\n'):rep(5000), 0\n"
                "for line in text:gmatch('([^\\n]*)\\n') do last = line end\n"
                "for _ in text:gmatch('%S+', -2 * #row - 2) do words = words + 1 end\n"
                "assert(last == row and words == 16 and select(2, text:gsub('%s+', ' ')) == 40000)\n"
                "assert(#text:match('^%s*(.-)%s*$') == #text - 3)\n"
                "assert(not text:find(('*'):rep(2000), 1, true) and not text:find(('1)'):rep(2000)))\n"
                "local slow, bad = ('a'):rep(100), ('a*'):rep(20) .. 'b'\n"
                "assert(('b' .. slow):gmatch(bad)() == 'b' and ('b' .. slow):gsub(bad, '', 1) == slow)\n"
                "assert((slow .. 'cb'):find(bad, -1) == 102 and not slow:find(bad, 200))\n"
                "return {}",
                NULL));
  assert_refused(run("local _ = ('a'):rep(9999):find('a*a*a*[')", NULL), "a.lua:1: malformed pattern");
}

static void random_numbers_repeat(void **state) {
  (void)state;
  double first = 0, second = 1, reseeded = 2, other = 0;
  assert_ok(run("return { x = math.random() }", &first));
  assert_ok(run("return { x = math.random() }", &second));
  assert_ok(run("math.randomseed() return { x = math.random() }", &reseeded));
  assert_ok(run("math.randomseed(7) return { x = math.random() }", &other));
  assert_true(first == second && first == reseeded && first != other);
}

static void endless_work_ends(void **state) {
  (void)state;
  const char *const scripts[][2] = {
      {"\nwhile true do pcall(function() while true do end end) end", "a.lua:2: stopped at the limit of"},
      {"local a, b = ('x'):rep(1 << 24), ('x'):rep(1 << 24) while a == b do end", "limit of 4 seconds"},
      {"local s = 'x' while true do pcall(function() s = s .. s end) end", "limit of 256 MiB"},
      {"local function f() return 1 + f() end f()", "stack overflow"},
      {"string.rep('', 1 << 60)", "too many elements"},
      {"table.move({}, 1, 1 << 60, 2)", "too many elements"},
      {"local t = {} for i = 50, 0, -1 do t[1 << i] = 1 end table.insert(t, 1, 1)", "too many elements"},
      {"string.find(('a'):rep(100), ('a*'):rep(20) .. 'b')", "pattern could take too long"},
      {"string.match(('a'):rep(50), ('a?'):rep(50) .. ('a'):rep(50))", "pattern could take too long"},
      {"for _ in ('b' .. ('a'):rep(99)):gmatch(('a-'):rep(20) .. 'b') do end", "pattern could take too long"},
      {"string.find(('('):rep(1 << 20), '%b()')", "pattern could take too long"},
      {"string.find(('a'):rep(1 << 20), ('a'):rep(1 << 19) .. 'b', 1, true)", "pattern could take too long"},
      {"string.gsub(('a'):rep(1 << 20), ('a'):rep(1 << 19) .. 'b', '')", "pattern could take too long"}};
  for (size_t i = 0; i < COUNT(scripts); i++) assert_refused(run(scripts[i][0], NULL), scripts[i][1]);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_globals_are_these_and_no_others), cmocka_unit_test(everyday_lua_works),
      cmocka_unit_test(ordinary_patterns_run), cmocka_unit_test(random_numbers_repeat),
      cmocka_unit_test(endless_work_ends)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
