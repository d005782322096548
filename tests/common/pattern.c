/* The rehearsal of a search is only a bound if it takes Lua's own path. Random patterns show that it does. */
#include "common/pattern.h"
#include "tests/support/support.h"

#include <lauxlib.h>
#include <lualib.h>
#include <string.h>

/* The ends of all matches from Lua's gsub, or "error". An unfinished capture is only an error after a match.
 */
static const char reference[] =
    "local subject, pattern = ...\n"
    "local ends = ''\n"
    "local function note(...) ends = ends .. select(-1, ...) - 1 .. ' ' end\n"
    "local ok, message = pcall(string.gsub, subject, pattern .. '()', note)\n"
    "return ok and ends or message:find('unfinished capture') and 'unknown' or 'error'";

static void add_random(Text *text, Random *random, const char *const *parts, size_t count, int32_t most) {
  text_clear(text);
  for (int32_t i = random_integer(random, 0, most); i > 0; i--) {
    const char *part = parts[random_integer(random, 0, (int32_t)count - 1)];
    text_add_bytes(text, part, *part ? strlen(part) : 1);
  }
}

static PatternSearch search_in(const char *subject, size_t n, const char *pattern, size_t length) {
  return (PatternSearch){subject, subject + n, pattern, pattern + length, .from = subject, .steps = 1 << 24};
}

static void list_ends(const Text *subject, const Text *pattern, Text *ends) {
  PatternSearch search =
      search_in(text_string(subject), subject->length, text_string(pattern), pattern->length);
  PatternOutcome outcome;
  text_clear(ends);
  while ((outcome = pattern_next(&search)) == PATTERN_MATCHED)
    text_printf(ends, "%td ", search.previous - search.subject);
  if (outcome == PATTERN_MISSED) return;
  text_clear(ends);
  text_add(ends, "error");
}

static void matches_end_where_luas_do(void **state) {
  (void)state;
  static const char *const letters[] = {"a", "a", "b", "z", "B", "1", " ",   "(",
                                        ")", "]", "-", "^", "$", "",  "\xe9"};
  static const char *const items[] = {
      "a",     "b",     ".",     "*",    "*",    "+",  "-",  "?",  "(",    ")",    "(.)",  "(a*)",
      "()",    "%1",    "%2",    "%0",   "%a",   "%S", "%d", "%u", "%z",   "%Z",   "%p",   "%w",
      "%x",    "%c",    "%g",    "%l",   "%]",   "[",  "[^", "]",  "[ab]", "[]a]", "%f[",  "%f",
      "%f[a]", "[a-z]", "[^%s]", "%b()", "%baa", "$",  "a^", "",   "%b]-", "%%",   "\xe9", "%\xe9"};
  lua_State *lua = luaL_newstate();
  luaL_openlibs(lua);
  assert_int_equal(luaL_loadstring(lua, reference), LUA_OK);
  Random random = {1};
  Text subject = {0}, pattern = {0}, ends = {0};
  int matched = 0, malformed = 0;
  for (int trial = 0; trial < 200000; trial++, lua_settop(lua, 1)) {
    add_random(&subject, &random, letters, COUNT(letters), 12);
    add_random(&pattern, &random, items, COUNT(items), 6);
    lua_pushvalue(lua, 1);
    lua_pushlstring(lua, text_string(&subject), subject.length);
    lua_pushlstring(lua, text_string(&pattern), pattern.length);
    lua_call(lua, 2, 1);
    text_add(&pattern, "()");
    list_ends(&subject, &pattern, &ends);
    const char *expected = lua_tostring(lua, -1);
    if (!strcmp(expected, "unknown")) continue;
    if (strcmp(expected, text_string(&ends)) != 0)
      fail_msg("\"%s\" in \"%s\": %s, not %s", pattern.data, text_string(&subject), text_string(&ends),
               expected);
    malformed += *expected == 'e';
    matched += *expected && *expected != 'e';
  }
  assert_true(matched > 10000 && malformed > 10000);
  text_free(&subject), text_free(&pattern), text_free(&ends);
  lua_close(lua);
}

static void anchors_hold(void **state) {
  (void)state;
  PatternSearch search = search_in("a$a", 3, "a$", 2);
  assert_int_equal(pattern_next(&search), PATTERN_MATCHED);
  assert_int_equal(search.previous - search.subject, 3);
  search = search_in("ba", 2, "a", 1);
  search.anchored = true;
  assert_int_equal(pattern_next(&search), PATTERN_MISSED);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(matches_end_where_luas_do),
                                     cmocka_unit_test(anchors_hold)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
