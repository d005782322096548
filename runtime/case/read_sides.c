/* The key `boundary`. One side may stand for both of a direction, or for all. */
#include "runtime/case/sides.h"

#include <math.h>
#include <string.h>

static const char *const DIRECTIONS[] = {"x", "y", "z"};

/* Lua lets a function leave arguments out, so function(t) on a side of a plane would take y for the time. */
static DpsbpStatus check_arguments(Value function, int32_t dimensions, int32_t across) {
  lua_State *lua = script_state(function.script);
  const char *wanted[MOST_DIMENSIONS + 1], *name = NULL;
  char list[4 * MOST_DIMENSIONS] = "";
  int count = 0;
  for (int32_t d = 0; d <= dimensions && d <= MOST_DIMENSIONS; d++) {
    if (d == across) continue;
    wanted[count++] = d < dimensions && d < MOST_DIMENSIONS ? DIRECTIONS[d] : "t";
    snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", count > 1 ? ", " : "",
             wanted[count - 1]);
  }
  if (!lua_checkstack(lua, 1)) return OUT_OF_MEMORY();
  lua_pushvalue(lua, function.index);
  int k = 0;
  for (; (name = lua_getlocal(lua, NULL, k + 1)); k++) {
    const char *meant = strcmp(name, "time") == 0 ? "t" : name;
    if (strlen(meant) == 1 && strchr("xyzt", *meant) && (k >= count || strcmp(meant, wanted[k]) != 0)) break;
  }
  lua_pop(lua, 1);
  if (!name) return DPSBP_OK;
  return VALUE_FAIL(
      function, "its argument %d is named %s, but on this side it is called with (%s); write function(%s)",
      k + 1, name, list, list);
}

static DpsbpStatus read_given(DpsbpCase *loaded, int32_t side, Value value) {
  CaseSide *own = &loaded->sides[side];
  own->values[own->count++] = value;
  if (value_type(value) == LUA_TFUNCTION) return check_arguments(value, loaded->problem.dimensions, side / 2);
  if (value_number(value, &(double){0}) == DPSBP_OK) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s, or a function", dpsbp_error_message());
}

static DpsbpStatus read_each(DpsbpCase *loaded, int32_t side, Value table, const BoundarySpec *kind) {
  for (int32_t k = 0; k < kind->values; k++) {
    if (!isnan(kind->defaults[k]) && !value_present(value_field(table, kind->value_names[k]))) {
      loaded->sides[side].values[loaded->sides[side].count++] = value_field(table, kind->value_names[k]);
      continue;
    }
    if (value_type(table) != LUA_TTABLE)
      return VALUE_FAIL(table, "this kind needs values; write { kind = \"%s\", %s = ... }", kind->name,
                        kind->value_names[k]);
    TRY(value_require(table, kind->value_names[k], "0"));
    TRY(read_given(loaded, side, value_field(table, kind->value_names[k])));
  }
  return DPSBP_OK;
}

static DpsbpStatus read_state(DpsbpCase *loaded, int32_t side, Value table, const BoundarySpec *kind) {
  const Value value = value_field(table, "value");
  if (!value_present(value))
    return VALUE_FAIL(table, "this kind needs %s; write { kind = \"%s\", value = { %s = ... } }",
                      strcmp(kind->name, "state") == 0 ? "the outer state" : "what enters", kind->name,
                      kind->value_names[0]);
  loaded->sides[side].whole = value_type(value) == LUA_TFUNCTION;
  if (loaded->sides[side].whole || (kind->values == 1 && value_type(value) == LUA_TNUMBER))
    return read_given(loaded, side, value);
  TRY(value_keys(value, kind->value_names, (size_t)kind->values));
  return read_each(loaded, side, value, kind);
}

static DpsbpStatus read_side(DpsbpCase *loaded, int32_t side, Value value) {
  const EquationSpec *spec = loaded->equation.spec;
  const bool table = value_type(value) == LUA_TTABLE;
  const char *keys[1 + MOST_FIELDS] = {"kind", "value"}, *names[1 + MOST_BOUNDARY_KINDS];
  size_t which = (size_t)spec->boundary_count;
  for (size_t k = 0; k < which; k++) names[k] = spec->boundaries[k].name;
  names[which] = "periodic";
  if (table) TRY(value_require(value, "kind", "\"open\""));
  TRY(value_choice(table ? value_field(value, "kind") : value, names, which + 1, &which));
  const BoundarySpec *kind = which < (size_t)spec->boundary_count ? &spec->boundaries[which] : NULL;
  const size_t own = kind && which >= BOUNDARY_OWN ? (size_t)kind->values : 0;
  for (size_t k = 0; k < own; k++) keys[1 + k] = kind->value_names[k];
  const bool by_field = which == BOUNDARY_STATE || which == BOUNDARY_FLUX;
  if (table) TRY(value_keys(value, keys, 1 + own + by_field));
  if (!kind) return DPSBP_OK;
  loaded->settings.boundaries[side] = kind->name;
  if (by_field) return read_state(loaded, side, value, kind);
  if (which != BOUNDARY_EXACT) return own ? read_each(loaded, side, value, kind) : DPSBP_OK;
  loaded->sides[side] = (CaseSide){1, {loaded->exact}, .whole = true};
  if (value_present(loaded->exact)) return DPSBP_OK;
  return VALUE_FAIL(value, "the case has no `exact`; add one, or use the kind \"state\"");
}

static bool is_one_side(Value value) {
  return value_type(value) != LUA_TTABLE || value_present(value_field(value, "kind"));
}

static DpsbpStatus read_direction(DpsbpCase *loaded, int32_t d, Value value) {
  const bool one = is_one_side(value) || !value_present(value_item(value, 0));
  if (!one && value_list(value, 2, 2, &(size_t){0}) != DPSBP_OK)
    return VALUE_FAIL(
        value, "give the lower and the upper side, as in { \"open\", \"open\" }, or one side for both");
  for (int32_t end = 0; end < 2; end++)
    TRY(read_side(loaded, 2 * d + end, one ? value : value_item(value, (size_t)end)));
  const char *const *kinds = &loaded->settings.boundaries[(size_t)d * 2];
  if (!kinds[0] == !kinds[1]) return DPSBP_OK;
  return VALUE_FAIL(value, "only one side is periodic; make both so, or neither");
}

DpsbpStatus sides_read(DpsbpCase *loaded) {
  const Value value = value_field(loaded->root, "boundary");
  const int32_t dimensions = loaded->problem.dimensions;
  const bool all = is_one_side(value) || (dimensions == 1 && value_present(value_item(value, 0)));
  if (!all && value_present(value_item(value, 0)))
    return VALUE_FAIL(value, "name the directions, as in { x = { \"open\", \"open\" } }");
  if (!all) TRY(value_keys(value, DIRECTIONS, (size_t)dimensions));
  for (int32_t d = 0; d < dimensions && d < MOST_DIMENSIONS; d++)
    TRY(read_direction(loaded, d, all ? value : value_field(value, DIRECTIONS[d])));
  return DPSBP_OK;
}
