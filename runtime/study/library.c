#include "runtime/study/library.h"

#include "common/sandbox.h"
#include "runtime/catalogue/catalogue.h"
#include "runtime/study/figures.h"

#include <lauxlib.h>
#include <math.h>
#include <string.h>

enum { INCLUDE_COST = MOST_INSTRUCTIONS / 1000, LARGEST_INCLUDED = 1 << 20 };

static Study *study_of(lua_State *lua) { return lua_touserdata(lua, lua_upvalueindex(1)); }

static void check(lua_State *lua, DpsbpStatus status) {
  if (status != DPSBP_OK) luaL_error(lua, "%s", dpsbp_error_message());
}

static Study *study_with_results(lua_State *lua) {
  Study *study = study_of(lua);
  if (!study->current)
    luaL_error(lua, "there are no results yet; ask for them inside a function: a claim's holds, or show");
  return study;
}

/* What is missing is NaN, so that every comparison with it fails. */
static void push_json(lua_State *lua, json_t *value) {
  const char *key = NULL;
  json_t *item = NULL;
  luaL_checkstack(lua, 3, NULL);
  if (json_is_object(value)) {
    lua_newtable(lua);
    json_object_foreach(value, key, item) push_json(lua, item), lua_setfield(lua, -2, key);
  } else if (json_is_array(value)) {
    lua_newtable(lua);
    for (size_t i = 0; i < json_array_size(value); i++)
      push_json(lua, json_array_get(value, i)), lua_rawseti(lua, -2, (lua_Integer)i + 1);
  } else if (json_is_string(value)) {
    lua_pushstring(lua, json_string_value(value));
  } else if (json_is_boolean(value)) {
    lua_pushboolean(lua, json_is_true(value));
  } else if (json_is_integer(value)) {
    lua_pushinteger(lua, json_integer_value(value));
  } else {
    lua_pushnumber(lua, json_is_real(value) ? json_real_value(value) : NAN);
  }
}

static void push_numbers(lua_State *lua, const double *numbers, size_t count) {
  lua_newtable(lua);
  for (size_t i = 0; i < count; i++)
    lua_pushnumber(lua, numbers[i]), lua_rawseti(lua, -2, (lua_Integer)i + 1);
}

static void push_figure(lua_State *lua, const Job *job, const char *keys) {
  json_t *value = NULL;
  check(lua, figures_get(study_of(lua), job, keys, &value));
  push_json(lua, value);
}

static const Job *check_job(lua_State *lua) {
  const Job *job = NULL;
  check(lua, figures_find_job(study_with_results(lua), luaL_checkstring(lua, 1), &job));
  return job;
}

/* A figure of each job of an item, or without keys its name. */
static int push_each(lua_State *lua, const char *keys) {
  Jobs jobs = {0};
  check(lua, figures_find_entry(study_with_results(lua), luaL_checkstring(lua, 1), &jobs));
  lua_newtable(lua);
  for (size_t i = 0; i < jobs.count; i++) {
    if (keys)
      push_figure(lua, &jobs.first[i], keys);
    else
      lua_pushstring(lua, path_name(jobs.first[i].name));
    lua_rawseti(lua, -2, (lua_Integer)i + 1);
  }
  return 1;
}

static int list_runs(lua_State *lua) { return push_each(lua, NULL); }

static int list_figures(lua_State *lua) { return push_each(lua, luaL_checkstring(lua, 2)); }

static int get_figure(lua_State *lua) {
  const Job *job = check_job(lua);
  push_figure(lua, job, luaL_checkstring(lua, 2));
  return 1;
}

static int list_values(lua_State *lua) {
  Study *study = study_of(lua);
  const Job *job = check_job(lua);
  const char *file = luaL_checkstring(lua, 2), *name = luaL_checkstring(lua, 3);
  check(lua, figures_read(study, job, file, name));
  push_numbers(lua, (const double *)(const void *)study->scratch.data,
               study->scratch.length / sizeof(double));
  return 1;
}

/* Only a linked operator, so there is nothing to close. */
static int get_stencil(lua_State *lua) {
  const char *name = luaL_checkstring(lua, 1);
  OpenOperator op = {0};
  const bool known = !catalogue_is_path(name) && catalogue_open_operator(name, &op) == DPSBP_OK;
  study_of(lua)->incomplete |= !known;
  for (size_t k = 0; k < 2; k++) {
    const bool any = known && op.table->reach > 0;
    push_numbers(lua, any ? op.table->stencil[k] + 1 : NULL, any ? (size_t)op.table->reach : 0);
  }
  return 2;
}

static DpsbpStatus read_included(Study *study, const char *name) {
  DataFile file = {0};
  text_clear(&study->scratch);
  DpsbpStatus status = data_file_find(&file, &study->readable, name);
  if (status != DPSBP_OK)
    error_set("there is no such file in or below the study's folder or a data folder; check the name");
  else if (file.size > LARGEST_INCLUDED)
    status = FAIL(DPSBP_BAD_INPUT, "this is too large for a spec; check the name");
  else
    status = text_read(&study->scratch, file.alias);
  data_file_close(&file);
  if (status != DPSBP_OK) error_prefix("include: %.300s: ", name);
  return status;
}

static int include_file(lua_State *lua) {
  Study *study = study_of(lua);
  const char *name = luaL_checkstring(lua, 1);
  sandbox_charge(lua, INCLUDE_COST);
  check(lua, read_included(study, name));
  const char *chunk_name = lua_pushfstring(lua, "=%s", name);
  if (luaL_loadbufferx(lua, text_string(&study->scratch), study->scratch.length, chunk_name, "t") != LUA_OK)
    return lua_error(lua);
  lua_call(lua, 0, 1);
  return 1;
}

static int define(lua_State *lua) {
  static const luaL_Reg functions[] = {
      {"include", include_file}, {"stencil", get_stencil}, {"runs", list_runs}, {"figure", get_figure},
      {"figures", list_figures}, {"values", list_values},  {NULL, NULL}};
  const Study *study = lua_touserdata(lua, 1);
  lua_pushglobaltable(lua);
  lua_pushboolean(lua, study->quick);
  lua_setfield(lua, -2, "quick");
  lua_pushvalue(lua, 1);
  luaL_setfuncs(lua, functions, 1);
  return 0;
}

DpsbpStatus library_install(Study *study) { return script_protect(study->script, define, study, NULL); }
