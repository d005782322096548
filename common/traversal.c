/* The first key, and any key of a small table, is found by a search. A larger table gets a sorted index,
 * which lasts until a traversal ends or finds new keys. */
#include "common/traversal.h"

#include "common/serial.h"

#include <lauxlib.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SEARCHED = 8 };

/* The stack of traversal_next(). INDEXES maps tables to their indexes. */
enum { TABLE = 1, PREVIOUS, INDEXES, INDEX, FOUND };

/* ---- The order ---- */

typedef enum { NUMBER, STRING, BOOLEAN, OBJECT } Kind;

typedef struct {
  Kind kind;
  uint32_t slot; /* in an index's list of keys */
  union {
    struct {
      lua_Integer whole; /* the part of a number that a double cannot hold; a boolean; a serial number */
      double real;
    };
    struct {
      const char *text;
      size_t length;
    };
  };
} Key;

static Key integer_key(lua_Integer integer) {
  const lua_Integer low = integer > -(1LL << 53) && integer < 1LL << 53 ? 0 : integer & 2047;
  return (Key){NUMBER, .whole = low, .real = (double)(integer - low)};
}

static Key key_at(lua_State *lua, int at) {
  Key key = {.kind = STRING};
  switch (lua_type(lua, at)) {
  case LUA_TSTRING: key.text = lua_tolstring(lua, at, &key.length); return key;
  case LUA_TBOOLEAN: return (Key){BOOLEAN, .whole = lua_toboolean(lua, at)};
  case LUA_TNUMBER:
    if (lua_isinteger(lua, at)) return integer_key(lua_tointeger(lua, at));
    return (Key){NUMBER, .real = lua_tonumber(lua, at)};
  default: return (Key){OBJECT, .whole = (lua_Integer)serial_of(lua, at)};
  }
}

static int compare(const void *first, const void *second) {
  const Key *a = first, *b = second;
  if (a->kind != b->kind) return a->kind < b->kind ? -1 : 1;
  if (a->kind == STRING) {
    const int order = memcmp(a->text, b->text, a->length < b->length ? a->length : b->length);
    return order ? order : (a->length > b->length) - (a->length < b->length);
  }
  if (a->real != b->real) return a->real < b->real ? -1 : 1;
  return (a->whole > b->whole) - (a->whole < b->whole);
}

/* ---- Searching ---- */

/* Sets FOUND to the least key above `after` (NULL: of all), and counts the keys. Gives up beyond `most`. */
static size_t search(lua_State *lua, const Key *after, size_t most) {
  Key least = {0};
  size_t count = 0;
  for (lua_pushnil(lua); lua_next(lua, TABLE) && ++count <= most; lua_pop(lua, 1)) {
    const Key key = key_at(lua, -2);
    if ((after && compare(&key, after) <= 0) || (!lua_isnil(lua, FOUND) && compare(&key, &least) > 0))
      continue;
    least = key;
    lua_copy(lua, -2, FOUND);
  }
  lua_settop(lua, FOUND);
  return count;
}

/* ---- Indexes ---- */

/* A userdata. Its user value lists the keys, and so keeps their strings alive. */
typedef struct {
  size_t count;
  size_t last;  /* the place of the key that was given last */
  bool is_list; /* the keys are 1 to `count`, and are not stored */
  Key keys[];
} Index;

static Key index_key(const Index *index, size_t place) {
  return index->is_list ? integer_key((lua_Integer)place + 1) : index->keys[place];
}

/* Sets FOUND to the key at a place, and says whether the table still has it. */
static bool index_fetch(lua_State *lua, const Index *index, size_t place) {
  if (index->is_list) {
    lua_pushinteger(lua, (lua_Integer)place + 1);
  } else {
    lua_getiuservalue(lua, INDEX, 1);
    lua_rawgeti(lua, -1, index->keys[place].slot);
  }
  lua_copy(lua, -1, FOUND);
  const bool present = lua_rawget(lua, TABLE) != LUA_TNIL;
  lua_settop(lua, FOUND);
  return present;
}

/* Pops an index or nil, and makes it the table's. */
static void index_keep(lua_State *lua) {
  lua_replace(lua, INDEX);
  lua_pushvalue(lua, TABLE);
  lua_pushvalue(lua, INDEX);
  lua_rawset(lua, INDEXES);
}

static void index_drop(lua_State *lua) {
  lua_pushnil(lua);
  index_keep(lua);
}

static void index_sort(lua_State *lua, Index *index) {
  lua_createtable(lua, (int)index->count, 0);
  uint32_t count = 0;
  for (lua_pushnil(lua); lua_next(lua, TABLE); count++) {
    index->keys[count] = key_at(lua, -2);
    index->keys[count].slot = count + 1;
    lua_copy(lua, -2, -1);
    lua_rawseti(lua, -3, count + 1);
  }
  lua_setiuservalue(lua, INDEX, 1);
  qsort(index->keys, count, sizeof *index->keys, compare);
}

static Index *index_make(lua_State *lua) {
  size_t count = 0, largest = 0;
  for (lua_pushnil(lua); lua_next(lua, TABLE); lua_pop(lua, 1), count++) {
    const size_t place = lua_isinteger(lua, -2) ? (size_t)lua_tointeger(lua, -2) - 1 : SIZE_MAX;
    if (place > largest) largest = place;
  }
  const bool is_list = largest < count;
  Index *index = lua_newuserdatauv(lua, sizeof *index + (is_list ? 0 : count) * sizeof(Key), 1);
  *index = (Index){.count = count, .is_list = is_list};
  lua_copy(lua, -1, INDEX);
  if (!is_list) index_sort(lua, index);
  index_keep(lua);
  return index;
}

/* Whether the index has all of the table's `count` keys. */
static bool index_is_whole(lua_State *lua, const Index *index, size_t count) {
  for (size_t place = 0; place < index->count; place++) count -= index_fetch(lua, index, place);
  return count == 0;
}

/* The place of the first key above `after`. */
static size_t index_find(const Index *index, const Key *after) {
  size_t low = 0, high = index->count;
  for (size_t probe = index->last; low < high; probe = low + (high - low) / 2) {
    const Key key = index_key(index, probe);
    const int order = compare(&key, after);
    if (order == 0) return probe + 1;
    if (order < 0)
      low = probe + 1;
    else
      high = probe;
  }
  return low;
}

/* ---- Steps ---- */

static int give_found(lua_State *lua) {
  if (lua_isnil(lua, FOUND)) return 1;
  lua_pushvalue(lua, FOUND);
  lua_rawget(lua, TABLE);
  return 2;
}

static int first_step(lua_State *lua, const Index *index) {
  const size_t count = search(lua, NULL, SIZE_MAX);
  if (!index) return give_found(lua);
  /* The check needs FOUND, and PREVIOUS is free. */
  lua_copy(lua, FOUND, PREVIOUS);
  if (count <= MOST_SEARCHED || !index_is_whole(lua, index, count)) index_drop(lua);
  lua_copy(lua, PREVIOUS, FOUND);
  return give_found(lua);
}

static int later_step(lua_State *lua, Index *index) {
  const Key after = key_at(lua, PREVIOUS);
  if (!index && search(lua, &after, MOST_SEARCHED) <= MOST_SEARCHED) return give_found(lua);
  if (!index) index = index_make(lua);
  for (size_t place = index_find(index, &after); place < index->count; place++)
    if (index_fetch(lua, index, place)) {
      index->last = place;
      return give_found(lua);
    }
  index_drop(lua);
  lua_pushnil(lua);
  return 1;
}

/* Its keys are weak, so that a traversal that was broken off keeps no table alive. */
static void push_indexes(lua_State *lua) {
  static const char address = 0;
  if (lua_rawgetp(lua, LUA_REGISTRYINDEX, &address) != LUA_TNIL) return;
  lua_pop(lua, 1);
  lua_newtable(lua);
  lua_newtable(lua);
  lua_pushliteral(lua, "k");
  lua_setfield(lua, -2, "__mode");
  lua_setmetatable(lua, -2);
  lua_pushvalue(lua, -1);
  lua_rawsetp(lua, LUA_REGISTRYINDEX, &address);
}

int traversal_next(lua_State *lua) {
  luaL_checktype(lua, TABLE, LUA_TTABLE);
  lua_settop(lua, PREVIOUS);
  push_indexes(lua);
  lua_pushvalue(lua, TABLE);
  lua_rawget(lua, INDEXES);
  lua_pushnil(lua);
  Index *index = lua_touserdata(lua, INDEX);
  return lua_isnil(lua, PREVIOUS) ? first_step(lua, index) : later_step(lua, index);
}

int traversal_pairs(lua_State *lua) {
  luaL_checktype(lua, TABLE, LUA_TTABLE);
  lua_pushcfunction(lua, traversal_next);
  lua_pushvalue(lua, TABLE);
  lua_pushnil(lua);
  return 3;
}
