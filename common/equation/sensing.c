#include "common/equation/sensing.h"

#include "common/equation/calculus.h"

static bool is_first_field(const EquationSpec *spec, Expr value) {
  for (int32_t c = 0; c < spec->fields; c++)
    if (expr_partial(spec->graph, value, graph_input(spec->graph, ROLE_STATE, c)) !=
        graph_constant(spec->graph, c == 0))
      return false;
  return true;
}

static void add(Sensing *sensing, Expr value, Expr scale, int32_t field) {
  const int32_t k = sensing->values.count;
  sensing->too_many |= k == MOST_FIELDS;
  if (sensing->too_many) return;
  sensing->values.items[k] = value, sensing->scales.items[k] = scale, sensing->fields[k] = field;
  sensing->values.count = sensing->scales.count = k + 1;
}

Sensing equation_sensing(const EquationSpec *spec) {
  const Expr one = graph_constant(spec->graph, 1);
  Sensing sensing = {0};
  add(&sensing, spec->limiter.level, one, 0);
  for (int32_t k = 0; k < spec->positive.values.count; k++) {
    const Expr value = spec->positive.values.items[k];
    if (sensing.fields[0] == 0 && is_first_field(spec, value))
      sensing.scales.items[0] = value, sensing.fields[0] = -1;
    else if (graph_node(spec->graph, value)->varies)
      add(&sensing, value, value, -1);
  }
  sensing.needs_sizes = sensing.fields[0] == 0;
  const bool nothing_positive = sensing.needs_sizes && sensing.values.count == 1;
  for (int32_t c = 1; nothing_positive && c < spec->fields; c++)
    add(&sensing, graph_input(spec->graph, ROLE_STATE, c), one, c);
  return sensing;
}
