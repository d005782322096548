/* The values of a case's boundaries on one solver's nodes, at any time. */
#include "runtime/case/sides.h"

#include "runtime/case/function.h"
#include "runtime/formula/bytecode.h"
#include "runtime/parallel/ranks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A number or a function. */
typedef struct {
  CaseFunction function;
  double usual; /* if the case gives neither */
  bool inner;
  Bytecode *code; /* NULL if it is interpreted */
  void *registers;
  double *work; /* the coordinates, then the results */
} Given;

struct SideLink {
  size_t nodes;
  int32_t count;
  Given givens[MOST_FIELDS];
  SideLink *next;
};

static DpsbpStatus fill_given(const Given *given, size_t nodes, double time, double *values) {
  const CaseFunction *f = &given->function;
  const size_t stride = bytecode_padded(nodes), results = (size_t)function_results(f);
  double number = value_present(f->value) ? 0 : given->usual;
  if (value_type(f->value) != LUA_TFUNCTION) {
    TRY(value_number(f->value, &number));
    for (size_t i = 0; i < nodes; i++) values[i] = number;
    return DPSBP_OK;
  }
  if (!given->code) return function_interpret(f, true, time, values);
  double *out = given->work + MOST_DIMENSIONS * stride;
  bytecode_prepare(given->code, given->registers, &time);
  bytecode_run(given->code, given->registers, nodes, given->work, stride, out, stride);
  for (size_t k = 0; k < results; k++)
    for (size_t i = 0; i < nodes; i++) number += 0 * (values[k * nodes + i] = out[k * stride + i]);
  /* The interpreter finds the place and the words. */
  return isnan(number) ? function_interpret(f, given->inner, time, values) : DPSBP_OK;
}

static DpsbpStatus fill_side(void *context, double time, double *values) {
  const SideLink *link = context;
  for (int32_t k = 0; k < link->count; k++)
    TRY(fill_given(&link->givens[k], link->nodes, time, values + (size_t)k * link->nodes));
  return DPSBP_OK;
}

static DpsbpStatus compile(Given *given, const Trace *trace, size_t nodes) {
  const size_t stride = bytecode_padded(nodes);
  given->inner = !trace->smooth;
  TRY(function_compile(&given->function, trace, MATH_VECTOR, &given->code));
  given->registers = bytecode_allocate_registers(given->code);
  given->work = calloc((MOST_DIMENSIONS + MOST_FIELDS) * stride + 1, sizeof *given->work);
  if (!given->registers || !given->work) return OUT_OF_MEMORY();
  for (size_t i = 0; nodes > 0 && i < stride; i++) {
    double position[MOST_DIMENSIONS];
    function_position(&given->function, i < nodes ? i : 0, given->inner, position);
    for (size_t d = 0; d < MOST_DIMENSIONS; d++) given->work[d * stride + i] = position[d];
  }
  return DPSBP_OK;
}

static bool takes_the_time(const CaseFunction *f) {
  lua_State *lua = script_state(f->value.script);
  lua_Debug about = {0};
  if (!lua_checkstack(lua, 1)) return true;
  lua_pushvalue(lua, f->value.index);
  lua_getinfo(lua, ">u", &about);
  return about.isvararg || about.nparams > solver_mesh(f->solver)->dimensions - f->along;
}

static DpsbpStatus prepare(Given *given, size_t nodes, bool *steady) {
  const CaseFunction *f = &given->function;
  if (value_type(f->value) != LUA_TFUNCTION) return DPSBP_OK;
  const double times[] = {0, 0.382 * f->loaded->stop, f->loaded->stop};
  Trace trace;
  function_trace(f, times, COUNT(times), &trace);
  const DpsbpStatus status = trace.reason ? DPSBP_OK : compile(given, &trace, nodes);
  const bool varies = given->code ? bytecode_has_parameters(given->code) : takes_the_time(f);
  if (varies && trace.reason && solver_mesh(f->solver)->dimensions > 1)
    function_note_interpretation(f, &trace);
  *steady &= !varies;
  graph_destroy(trace.graph);
  return ranks_agree(status);
}

static DpsbpStatus attach_side(DpsbpCase *loaded, DpsbpSolver *solver, int32_t side) {
  const CaseSide *own = &loaded->sides[side];
  SideLink *link = calloc(1, sizeof *link);
  if (link) link->next = loaded->side_links, loaded->side_links = link;
  TRY(ranks_agree(link ? DPSBP_OK : OUT_OF_MEMORY()));
  if (!link) return DPSBP_BAD_INPUT;
  bool steady = true;
  link->nodes = solver_side_nodes(solver, side);
  for (int32_t k = 0; k < own->count; k++) {
    Given *given = &link->givens[link->count++];
    given->function = (CaseFunction){loaded,
                                     solver,
                                     own->values[k],
                                     .timed = true,
                                     .scalar = !own->whole,
                                     .on_side = true,
                                     .side = side,
                                     .along = own->values[k].index != loaded->exact.index};
    given->usual = solver_boundary(solver, side)->defaults[k];
    TRY(prepare(given, link->nodes, &steady));
  }
  if (own->count > 0) TRY(solver_set_boundary(solver, side, fill_side, link, steady));
  return case_blame(loaded, solver_check_boundary(solver, side));
}

DpsbpStatus sides_attach(DpsbpCase *loaded, DpsbpSolver *solver) {
  for (int32_t side = 0; side < SIDES; side++)
    if (solver_boundary(solver, side)) TRY(attach_side(loaded, solver, side));
  return DPSBP_OK;
}

void sides_free(DpsbpCase *loaded) {
  while (loaded->side_links) {
    SideLink *link = loaded->side_links;
    loaded->side_links = link->next;
    for (Given *given = link->givens; given < link->givens + link->count; given++)
      bytecode_destroy(given->code), free(given->registers), free(given->work);
    free(link);
  }
}
