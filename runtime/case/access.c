/* What a loaded case holds. */
#include "runtime/case/private.h"

#include <string.h>

DpsbpProblem dpsbp_case_problem(const DpsbpCase *loaded) { return loaded->problem; }

double dpsbp_case_stop(const DpsbpCase *loaded) { return loaded->stop; }

const CaseOutput *case_output(const DpsbpCase *loaded) { return &loaded->output; }

const char *case_name(const DpsbpCase *loaded) { return loaded->name.text; }

const char *case_text(const DpsbpCase *loaded) { return script_source(loaded->script); }

const char *case_overrides(const DpsbpCase *loaded) { return text_string(&loaded->overrides); }

const Box *case_box(const DpsbpCase *loaded) { return &loaded->settings.box; }
bool case_has_exact(const DpsbpCase *loaded) { return value_present(loaded->exact); }

Value case_table(const DpsbpCase *loaded) { return loaded->root; }

const EquationSpec *case_equation(const DpsbpCase *loaded) { return loaded->equation.spec; }

DpsbpStatus case_require_stop(const DpsbpCase *loaded) {
  TRY(value_require(loaded->root, "time", "{ stop = 1 }"));
  const Value time = value_field(loaded->root, "time");
  const DpsbpStatus status = value_require(time, "stop", "1");
  value_release(time);
  return status;
}

const char *case_units(const DpsbpCase *loaded, const char *name) {
  const Value output = value_field(loaded->root, "output");
  const char *units = "1"; /* the case's table keeps the string alive */
  if (value_string(value_field(value_field(output, "units"), name), &units) != DPSBP_OK) units = "1";
  value_release(output);
  return units;
}

bool case_overridden(const DpsbpCase *loaded, const char *key) {
  const size_t length = strlen(key);
  for (const char *line = case_overrides(loaded); *line; line = strchr(line, '\n') + 1)
    if (strncmp(line, key, length) == 0 && line[length + strspn(line + length, " ")] == '=') return true;
  return false;
}

DpsbpStatus case_blame(const DpsbpCase *loaded, DpsbpStatus status) {
  if (status != DPSBP_OK) error_prefix("%s: ", script_name(loaded->script));
  return status;
}

typedef struct {
  const Optional *optional;
  const DpsbpProblem *problem;
} Parameters;

static int publish_parameters(lua_State *lua) {
  const Parameters *all = lua_touserdata(lua, 1);
  lua_pushglobaltable(lua);
  lua_pushliteral(lua, "parameters");
  lua_newtable(lua);
  for (int32_t i = 0; i < all->optional->count; i++) {
    lua_pushnumber(lua, all->optional->defaults[i]);
    lua_setfield(lua, -2, all->optional->names[i]);
  }
  for (size_t i = 0; i < all->problem->parameter_count; i++) {
    lua_pushnumber(lua, all->problem->parameters[i].value);
    lua_setfield(lua, -2, all->problem->parameters[i].name);
  }
  lua_rawset(lua, -3);
  return 0;
}

DpsbpStatus case_publish_parameters(const DpsbpCase *loaded, Script *script, const DpsbpInfo *info) {
  Parameters all = {&loaded->equation.spec->optional_parameters, &info->problem};
  return loaded->shares_parameters ? script_protect(script, publish_parameters, &all, NULL) : DPSBP_OK;
}
