/* The key `limiter` of an equation. An equation without a bed needs none. */
#include "common/equation/reader.h"

#include "common/equation/calculus.h"

static DpsbpStatus read_level(const Reader *r, Value function) {
  Graph *graph = r->spec->graph;
  Value result;
  List level = {0};
  TRY(reader_call(r, function, NULL, &result));
  TRY(reader_expression(r, result, POINTWISE, &level));
  r->spec->limiter.level = level.items[0];
  for (int32_t c = 0; c < r->spec->fields; c++)
    if (expr_partial(graph, level.items[0], graph_input(graph, ROLE_STATE, c)) !=
        graph_constant(graph, c == 0))
      return VALUE_FAIL(function, "this must be q.%s plus something that is fixed", r->spec->field_names[0]);
  return DPSBP_OK;
}

static DpsbpStatus read_meeting(const Reader *r, Value function) {
  const Argument arguments[] = {{.leaves = &r->q}, {.leaves = &r->across}, {.leaves = &r->p}};
  List *meeting = &r->spec->limiter.meeting;
  Value result = function;
  if (value_present(function)) TRY(symbols_call(r->symbols, function, arguments, COUNT(arguments), &result));
  TRY(value_keys(result, r->q.names, (size_t)r->q.count));
  for (int32_t k = 0; k < r->q.count; k++) {
    const Value value = value_field(result, r->q.names[k]);
    if (r->q.nodes[k].op != OP_INPUT) continue;
    if (value_present(value))
      TRY(reader_expression(r, value, POINTWISE, meeting));
    else
      list_add(r->spec->graph, meeting, graph_intern(r->spec->graph, r->q.nodes[k]));
  }
  return DPSBP_OK;
}

DpsbpStatus reader_limiter(const Reader *r) {
  static const char *const keys[] = {"level", "meet", "film"};
  const Value table = value_field(r->table, "limiter");
  const Value level = value_field(table, "level"), film = value_field(table, "film");
  const Optional *optional = &r->spec->optional_parameters;
  size_t which = 0;
  TRY(value_keys(table, keys, COUNT(keys)));
  r->spec->limiter.level = graph_input(r->spec->graph, ROLE_STATE, 0);
  if (value_present(level)) TRY(read_level(r, level));
  if (value_present(film) && optional->count == 0)
    return VALUE_FAIL(film,
                      "this names an optional parameter, and there is none; add optional = { film = 0 }");
  TRY(value_choice(film, optional->names, (size_t)optional->count, &which));
  if (value_present(film)) r->spec->limiter.film = optional->names[which];
  return read_meeting(r, value_field(table, "meet"));
}
