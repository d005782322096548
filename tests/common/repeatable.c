/* What Lua leaves to addresses, seeds and the clock is fixed in the sandbox. */
#include "common/script.h"
#include "tests/support/support.h"

#include <lauxlib.h>

/* box() makes a userdata, as an equation's symbols are. */
static int box(lua_State *lua) {
  lua_newuserdatauv(lua, (size_t)luaL_checkinteger(lua, 1), (int)luaL_checkinteger(lua, 2));
  return 1;
}

static int install(lua_State *lua) {
  lua_register(lua, "box", box);
  return 0;
}

/* Runs a script, and appends the string `text` of its table, if it has one. */
static void run(const char *source, Text *text) {
  Script *script;
  Value root;
  const char *found = "";
  assert_ok(script_open(&script));
  assert_ok(script_protect(script, install, NULL, NULL));
  assert_ok(script_run_text(script, "a.lua", source, &root));
  assert_ok(value_string(value_field(root, "text"), &found));
  if (text) text_add(text, found);
  script_close(script);
}

static void keys_of_every_type_have_one_order(void **state) {
  (void)state;
  run("local keys = { -1 / 0, math.mininteger, math.mininteger + 1, -2.5, 0, 1, 1.5, 2, 10, 1 << 53,\n"
      "  (1 << 53) + 1, math.maxinteger, 2.0 ^ 63, '', '10', '2', 'B', 'a', 'a\\0', 'a\\0b', 'ab', '\\xff',\n"
      "  false, true }\n"
      "for i = 1, 30 do\n"
      "  for _ = 1, 300 do local _ = {} end\n" /* so that later objects reuse lower addresses */
      "  keys[#keys + 1] = {} keys[#keys + 1] = function() return i end keys[#keys + 1] = box(i, i % 3)\n"
      "end\n"
      "for _, f in ipairs{ assert, type, math.cos, math.sin, string.len, (ipairs{}) } do\n"
      "  keys[#keys + 1] = f\n"
      "end\n"
      "for _, size in ipairs{ 1, 2, 8, 9, #keys } do\n"
      "  for first = 1, #keys - size + 1 do\n"
      "    local t, expected = {}, first\n"
      "    for i = first + size - 1, first, -1 do t[keys[i]] = i end\n"
      "    for key, i in pairs(t) do assert(i == expected and key == keys[i], i) expected = i + 1 end\n"
      "    assert(expected == first + size)\n"
      "  end\n"
      "end\n"
      "assert(pairs{} == next and next{} == nil and select('#', next{}) == 1)\n"
      "return {}",
      NULL);
}

static void tables_may_change_as_lua_allows(void **state) {
  (void)state;
  run("local function count(t) local n = 0 for _ in pairs(t) do n = n + 1 end return n end\n"
      "for _, n in ipairs{ 4, 10, 200 } do for _, step in ipairs{ 1, 3 } do\n"
      "  local t, seen = {}, 0\n"
      "  for i = 1, n do t[step * i] = i end\n"
      "  for key in next, t do if key > 2 * step then break end end\n"
      "  t.new = 0\n"
      "  assert(count(t) == n + 1)\n"
      "  t.new = nil\n"
      "  for key, i in pairs(t) do\n"
      "    assert(i == 2 * seen + 1)\n"
      "    seen, t[key], t[key + step] = seen + 1, nil, nil\n"
      "    if seen % 3 == 0 then assert(count(t) == n - 2 * seen) end\n"
      "    if seen % 3 == 1 then assert((next(t) == nil) == (2 * seen == n)) end\n"
      "  end\n"
      "  assert(2 * seen == n and next(t) == nil)\n"
      "end end\n"
      "return {}",
      NULL);
}

/* A search for each key would take 10^10 steps, far beyond the limit of time. */
static void long_traversals_are_fast(void **state) {
  (void)state;
  run("local t, n = {}, 0\n"
      "for i = 1, 100000 do t['k' .. i] = i end\n"
      "for key in next, t do n, t[key] = n + 1, nil end\n"
      "assert(n == 100000)\n"
      "return {}",
      NULL);
}

static void text_holds_no_address(void **state) {
  (void)state;
  const char *source = "local t, f = {}, function() end\n"
                       "assert(tostring(t) ~= tostring({}) and tostring(t) == ('table: %p'):format(t))\n"
                       "assert(('%%s %5.1f %-4s|%s%d'):format(2, 'a', nil, 3) == '%s   2.0 a   |nil3')\n"
                       "assert(not pcall(string.format, '%s') and not pcall(string.format, '%', 1))\n"
                       "return { text = tostring(f) .. ('%d%%%30s %p %p'):format(1, t, box(1, 0), 'a')\n"
                       "  .. tostring(math.sin) }";
  Text first = {0}, second = {0};
  Script *other;
  run(source, &first);
  assert_ok(script_open(&other)); /* takes the addresses that the first run had */
  run(source, &second);
  script_close(other);
  assert_string_equal(text_string(&first), text_string(&second));
  text_free(&first), text_free(&second);
}

static void sorting_keeps_equal_items_in_order(void **state) {
  (void)state;
  run("for _, n in ipairs{ 0, 1, 2, 3, 4, 5, 31, 32, 33, 3000 } do\n"
      "  local t, plain = {}, {}\n"
      "  for i = 1, n do t[i] = { key = math.random(7), i = i } plain[i] = n + 1 - i end\n"
      "  table.sort(t, function(a, b) return a.key > b.key end)\n"
      "  table.sort(plain)\n"
      "  assert(#t == n and #plain == n)\n"
      "  for i = 2, n do\n"
      "    local a, b = t[i - 1], t[i]\n"
      "    assert(plain[i] == i and (a.key > b.key or a.key == b.key and a.i < b.i))\n"
      "  end\n"
      "end\n"
      "assert(not pcall(table.sort, { 1, 'a' }) and not pcall(table.sort, { 2, 1 }, 3))\n"
      "return {}",
      NULL);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(keys_of_every_type_have_one_order), cmocka_unit_test(tables_may_change_as_lua_allows),
      cmocka_unit_test(long_traversals_are_fast), cmocka_unit_test(text_holds_no_address),
      cmocka_unit_test(sorting_keeps_equal_items_in_order)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
