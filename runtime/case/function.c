#include "runtime/case/function.h"

#include "common/note.h"
#include "runtime/parallel/ranks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 8 };

/* The interpreter takes about a second for so many nodes. */
enum { MANY_NODES = 500000 };

static size_t node_count(const CaseFunction *f) {
  return f->on_side ? solver_side_nodes(f->solver, f->side) : dpsbp_solver_info(f->solver)->nodes;
}

static Place place_of(const CaseFunction *f, size_t node) {
  return f->on_side ? solver_side_place(f->solver, f->side, node)
                    : mesh_place_of(solver_mesh(f->solver), node);
}

void function_position(const CaseFunction *f, size_t node, bool inner, double position[MOST_DIMENSIONS]) {
  (inner ? mesh_inner_position : mesh_position)(solver_mesh(f->solver), place_of(f, node), position);
}

/* ---- Interpreted ---- */

static DpsbpStatus read_field(Value function, Value result, const char *name, double *number) {
  const Value field = value_field(result, name);
  if (!value_present(field))
    return VALUE_FAIL(function, "the field %s is missing; add `%s = ...` to the table it returns", name,
                      name);
  if (value_type(field) != LUA_TNUMBER)
    return VALUE_FAIL(function, "the field %s is a %s; return a number", name,
                      lua_typename(script_state(function.script), value_type(field)));
  *number = lua_tonumber(script_state(function.script), field.index);
  if (isfinite(*number)) return DPSBP_OK;
  return VALUE_FAIL(function, "the field %s is %s; return a finite number", name,
                    isnan(*number) ? "NaN" : "infinite");
}

/* Keys that are no fields are looked for at the first node alone, which keeps a source fast. */
static DpsbpStatus read_fields(Value function, Value result, const DpsbpInfo *info, bool first,
                               double *fields) {
  if (value_type(result) != LUA_TTABLE)
    return VALUE_FAIL(function, "it returns no table; return the fields by name, as in { %s = ... }",
                      info->field_names[0]);
  for (int32_t k = 0; k < info->fields; k++)
    TRY(read_field(function, result, info->field_names[k], &fields[k]));
  return first ? value_keys(result, info->field_names, (size_t)info->fields) : DPSBP_OK;
}

static DpsbpStatus read_number(Value function, Value result, double *number) {
  lua_State *lua = script_state(function.script);
  if (value_type(result) != LUA_TNUMBER)
    return VALUE_FAIL(function, "it returns %s%s; return a number", value_present(result) ? "a " : "",
                      lua_typename(lua, value_type(result)));
  *number = lua_tonumber(lua, result.index);
  if (isfinite(*number)) return DPSBP_OK;
  return VALUE_FAIL(function, "it is %s; return a finite number", isnan(*number) ? "NaN" : "infinite");
}

static DpsbpStatus name_the_place(DpsbpStatus status, const CaseFunction *f, size_t node, double time) {
  Text place = {0};
  solver_name_place(f->solver, place_of(f, node), &place);
  if (f->timed) text_printf(&place, ", t = %.9g", time);
  error_set("%s (at %s)", dpsbp_error_message(), text_string(&place));
  text_free(&place);
  return status;
}

static DpsbpStatus call_at(const CaseFunction *f, size_t node, bool inner, double time, double *fields) {
  const DpsbpInfo *info = dpsbp_solver_info(f->solver);
  double position[MOST_DIMENSIONS], arguments[MOST_DIMENSIONS + 1];
  size_t count = 0;
  function_position(f, node, inner, position);
  for (int32_t d = 0; d < MOST_DIMENSIONS; d++)
    if (function_takes(f, d)) arguments[count++] = position[d];
  arguments[count] = time;
  Value result;
  DpsbpStatus status = script_call(f->value, arguments, count + f->timed, &result);
  if (status == DPSBP_OK) {
    status = f->scalar ? read_number(f->value, result, fields)
                       : read_fields(f->value, result, info, node == 0, fields);
    value_release(result);
  }
  return status == DPSBP_OK ? status : name_the_place(status, f, node, time);
}

DpsbpStatus function_interpret(const CaseFunction *f, bool inner, double time, double *values) {
  const size_t nodes = node_count(f);
  TRY(case_publish_parameters(f->loaded, f->loaded->script, dpsbp_solver_info(f->solver)));
  for (size_t node = 0; node < nodes; node++) {
    double fields[MOST_FIELDS] = {0};
    TRY(call_at(f, node, inner, time, fields));
    for (size_t k = 0; k < (size_t)function_results(f); k++) values[k * nodes + node] = fields[k];
  }
  return DPSBP_OK;
}

void function_note_interpretation(const CaseFunction *function, const Trace *trace) {
  note_send("%s: %s is interpreted, which is slow, since %s", script_name(function->value.script),
            function->value.path, trace->reason);
}

/* ---- Compiled ---- */

DpsbpStatus function_compile(const CaseFunction *f, const Trace *trace, MathKind math, Bytecode **code) {
  List coordinates = {0};
  for (int32_t d = 0; d < solver_mesh(f->solver)->dimensions; d++)
    list_add(trace->graph, &coordinates, graph_input(trace->graph, ROLE_COORDINATE, d));
  return bytecode_compile(trace->graph, &coordinates, &trace->fields, math, code);
}

/* On nodes `step` apart. */
static void run_block(const CaseFunction *f, const Bytecode *code, void *registers, bool inner, size_t first,
                      size_t step, size_t count, double (*values)[BLOCK_NODES]) {
  double coordinates[MOST_DIMENSIONS][BLOCK_NODES] = {{0}};
  for (size_t i = 0; i < count; i++) {
    double position[MOST_DIMENSIONS];
    function_position(f, first + i * step, inner, position);
    for (int d = 0; d < MOST_DIMENSIONS; d++) coordinates[d][i] = position[d];
  }
  bytecode_run(code, registers, count, (double *)coordinates, BLOCK_NODES, (double *)values, BLOCK_NODES);
}

static bool agrees(const CaseFunction *f, const Trace *trace, const Bytecode *code, void *registers,
                   double time) {
  const size_t nodes = node_count(f), count = nodes < SAMPLES ? nodes : SAMPLES;
  const size_t step = count > 1 ? (nodes - 1) / (count - 1) : 0;
  double compiled[MOST_FIELDS][BLOCK_NODES], interpreted[MOST_FIELDS] = {0};
  bytecode_prepare(code, registers, &time);
  run_block(f, code, registers, !trace->smooth, 0, step, count, compiled);
  for (size_t i = 0; i < count; i++) {
    const bool defined = call_at(f, i * step, !trace->smooth, time, interpreted) == DPSBP_OK;
    /* A run may stop before its table ends. There they agree that there is no value. */
    if (!defined && !(graph_has_lookups(trace->graph) && isnan(compiled[0][i]))) return false;
    for (int32_t c = 0; defined && c < function_results(f); c++)
      if (compiled[c][i] != interpreted[c]) return false;
  }
  return true;
}

void function_trace(const CaseFunction *function, const double *times, size_t count, Trace *trace) {
  const DpsbpInfo *info = dpsbp_solver_info(function->solver);
  trace_function(function, trace);
  Bytecode *code = NULL;
  void *registers = !trace->reason && function_compile(function, trace, MATH_LIBM, &code) == DPSBP_OK
                        ? bytecode_allocate_registers(code)
                        : NULL;
  bool sound =
      registers && case_publish_parameters(function->loaded, function->loaded->script, info) == DPSBP_OK;
  for (size_t k = 0; sound && k < count; k++) sound = agrees(function, trace, code, registers, times[k]);
  free(registers);
  bytecode_destroy(code);
  if (ranks_max(!sound) > 0 && !trace->reason) trace->reason = "its trace does not give the same values";
}

/* False without memory, or if a value is not finite. */
static bool run_everywhere(const CaseFunction *f, const Bytecode *code, bool inner, double time,
                           double *state) {
  const DpsbpInfo *info = dpsbp_solver_info(f->solver);
  bool sound = true;
#pragma omp parallel num_threads(info->problem.threads) reduction(&& : sound)
  {
    void *registers = bytecode_allocate_registers(code);
    double values[MOST_FIELDS][BLOCK_NODES];
    sound = registers != NULL;
    if (sound) bytecode_prepare(code, registers, &time);
#pragma omp for schedule(static)
    for (size_t first = 0; first < info->nodes; first += BLOCK_NODES) {
      const size_t count = !sound ? 0 : info->nodes - first < BLOCK_NODES ? info->nodes - first : BLOCK_NODES;
      run_block(f, code, registers, inner, first, 1, count, values);
      for (size_t c = 0; c < (size_t)function_results(f); c++)
        for (size_t i = 0; i < count; i++)
          sound &= isfinite(state[c * info->nodes + first + i] = values[c][i]) != 0;
    }
    free(registers);
  }
  return sound;
}

/* Where compiled code meets a fault, the interpreter finds the place and the words. */
DpsbpStatus function_evaluate(const CaseFunction *function, const Trace *trace, double time, double *values) {
  Bytecode *code = NULL;
  const bool done = !trace->reason && function_compile(function, trace, MATH_LIBM, &code) == DPSBP_OK &&
                    run_everywhere(function, code, !trace->smooth, time, values);
  bytecode_destroy(code);
  return ranks_agree(done ? DPSBP_OK : function_interpret(function, !trace->smooth, time, values));
}

DpsbpStatus function_evaluate_once(const CaseFunction *function, double time, double *values) {
  Trace trace;
  function_trace(function, &time, 1, &trace);
  if (trace.reason && node_count(function) > MANY_NODES) function_note_interpretation(function, &trace);
  const DpsbpStatus status = function_evaluate(function, &trace, time, values);
  graph_destroy(trace.graph);
  return status;
}
