/* All that is pointwise in the limiter, from the equation's own formulas. */
#include "runtime/limiter/private.h"

#include "common/equation/algebra.h"
#include "common/equation/calculus.h"
#include "common/equation/interface.h"

#include <float.h>
#include <stdlib.h>

/* What is positive keeps this much of its first-order value. */
static const double KEPT = 0.1;

/* A node's waves may be this much faster than any around it. Without such a bound, a thin layer could take
 * any momentum and stop the clock. */
static const double FASTEST = 1.02;

typedef struct {
  Graph *g;
  const Limiter *limiter;
  const EquationSpec *spec;
  const List *rates;
  int32_t d;
  Direction *direction;
  Columns *columns;
  List values;                 /* those with a column, from `inputs` on */
  Replacements across, swap;   /* from a node to the next, and between the two */
  Replacements stored;         /* from both nodes' values to their columns */
  List outputs;                /* of the phase under way */
  int32_t targets[MOST_ITEMS]; /* their columns */
} Builder;

static Expr cell(const Builder *b, int32_t column, int32_t shift) {
  return graph_input(b->g, ROLE_LOCAL, column * b->limiter->rows + shift);
}

static Expr number(const Builder *b, double value) { return graph_constant(b->g, value); }

/* One instruction, where expr_min() takes four. */
static Expr smaller(Graph *g, Expr a, Expr b) { return expr_pick(g, a, b, b, a); }

static int32_t take_columns(Builder *b, int32_t count) { return (b->columns->count += count) - count; }

static int32_t column_of(Builder *b, Expr value) {
  return b->columns->inputs + list_include(b->g, &b->values, value);
}

static void put(Builder *b, int32_t column, Expr value) {
  list_add(b->g, &b->outputs, expr_replace(b->g, value, &b->stored));
  b->targets[b->outputs.count - 1] = column * b->limiter->rows;
}

static DpsbpStatus end_phase(Builder *b, Phase phase) {
  const List inputs = graph_inputs(b->g, &b->outputs);
  int32_t sources[MOST_ITEMS];
  for (int32_t k = 0; k < inputs.count; k++) sources[k] = graph_node(b->g, inputs.items[k])->index;
  TRY(bytecode_compile(b->g, &inputs, &b->outputs, MATH_VECTOR, &b->direction->phases[phase]));
  bytecode_relocate(b->direction->phases[phase], sources, b->targets);
  b->outputs.count = 0;
  return DPSBP_OK;
}

static void store(Builder *b, int32_t k) {
  for (int32_t shift = 0; shift < 2 && graph_node(b->g, b->values.items[k])->varies; shift++) {
    list_add(b->g, &b->stored.from,
             shift ? expr_replace(b->g, b->values.items[k], &b->across) : b->values.items[k]);
    list_add(b->g, &b->stored.to, cell(b, b->columns->inputs + k, shift));
  }
}

/* Dplus and Dminus are listed twice, for their D and their Ds. */
static void add_term(Builder *b, List *terms, Expr term, LimitedTerm part) {
  list_add(b->g, terms, term);
  b->direction->terms[terms->count - 1] = part, b->direction->term_count = terms->count;
}

static DpsbpStatus at_nodes(Builder *b, List *terms) {
  const Sensing *own = &b->limiter->sensing;
  const List all = graph_terms(b->g, b->rates);
  const int32_t inputs = b->values.count;
  for (int32_t k = 0; k < all.count; k++) {
    const Node *term = graph_node(b->g, all.items[k]);
    if (term->index != b->d) continue;
    const int32_t operand = column_of(b, term->arguments[OPERAND]);
    if (term->op != OP_UPWIND) add_term(b, terms, all.items[k], (LimitedTerm){MATRIX_D, operand, -1});
    if (term->op != OP_DERIVATIVE)
      add_term(
          b, terms, all.items[k],
          (LimitedTerm){MATRIX_DS, operand,
                        op_bias(term->op) ? -1 : list_find(&b->limiter->speeds, term->arguments[SPEED])});
  }
  for (int32_t k = 0; k < own->values.count; k++)
    b->direction->sensed[k] = column_of(b, own->values.items[k]),
    b->direction->scales[k] = column_of(b, own->scales.items[k]);
  column_of(b, b->spec->wave_speeds.items[b->d]);
  take_columns(b, b->values.count);
  for (int32_t k = 0; k < inputs; k++) store(b, k);
  for (int32_t k = inputs; k < b->values.count; k++) put(b, b->columns->inputs + k, b->values.items[k]);
  for (int32_t k = inputs; k < b->values.count; k++) store(b, k);
  return end_phase(b, AT_NODES);
}

/* Lax-Friedrichs between the states with which the nodes meet. A node gains its own flux less that one. */
static DpsbpStatus at_faces(Builder *b) {
  Graph *g = b->g;
  const List *inputs = &b->across.from, *meeting = &b->spec->limiter.meeting;
  Replacements to_own = {b->across.to, *meeting}, between = {b->swap.from, *meeting};
  for (int32_t k = meeting->count; k < inputs->count; k++) /* the coordinates and the fluxes */
    list_add(g, &to_own.to, inputs->items[k]), list_add(g, &between.to, inputs->items[k]);
  for (int32_t k = 0; k < inputs->count; k++)
    list_add(g, &between.to, expr_replace(g, to_own.to.items[k], &b->swap));
  const Expr wave = b->spec->wave_speeds.items[b->d],
             speed = expr_max(g, wave, expr_replace(g, wave, &b->across));
  for (int32_t c = 0; c < b->spec->fields; c++) {
    const Expr difference = expr_flux_difference(g, b->rates->items[c], b->d, &b->across);
    const Expr own = expr_replace(g, difference, &to_own);
    const Expr central = expr_scale(g, -0.5, expr_replace(g, difference, &between));
    const Expr jump = expr_subtract(g, between.to.items[inputs->count + c], between.to.items[c]);
    const Expr diffusion = expr_multiply(g, expr_scale(g, 0.5, speed), jump);
    put(b, b->columns->to_left + c, expr_subtract(g, expr_add(g, central, diffusion), own));
    put(b, b->columns->to_right + c,
        expr_add(g, expr_subtract(g, central, diffusion), expr_replace(g, own, &b->swap)));
  }
  put(b, b->columns->speed, speed);
  return end_phase(b, AT_FACES);
}

/* It depends on the interface's two nodes alone, so both elements find the same. */
static Expr roughness_of_jump(const Builder *b) {
  Graph *g = b->g;
  const Sensing *own = &b->limiter->sensing;
  Expr rough = ZERO;
  for (int32_t k = 0; k < own->values.count; k++) {
    const Expr value = own->values.items[k], scale = own->scales.items[k],
               other = expr_replace(g, scale, &b->across);
    const Expr jump = expr_function(g, OP_ABS, expr_subtract(g, expr_replace(g, value, &b->across), value));
    const Expr limit =
        expr_multiply(g, graph_parameter(g, LIMITER_THRESHOLDS + k), expr_add(g, scale, other));
    rough = expr_pick(g, jump, limit, number(b, 1), rough);
    if (k == 0 && b->limiter->request.film >= 0)
      rough = expr_pick(g, graph_parameter(g, LIMITER_THIN), smaller(g, scale, other), number(b, 1), rough);
  }
  return rough;
}

static DpsbpStatus at_ends(Builder *b) {
  Graph *g = b->g;
  const Expr rough = roughness_of_jump(b);
  for (int32_t c = 0; c < b->spec->fields; c++) {
    const Expr central = expr_jumps(g, b->rates->items[c], JUMP_CENTRAL, b->d, &b->across);
    Expr upwind = expr_multiply(g, graph_parameter(g, LIMITER_INTERFACE),
                                expr_jumps(g, b->rates->items[c], JUMP_UPWIND, b->d, &b->across));
    upwind = expr_add(g, upwind, expr_jumps(g, b->rates->items[c], JUMP_BIASED, b->d, &b->across));
    const Expr high[] = {expr_add(g, upwind, central),
                         expr_replace(g, expr_subtract(g, upwind, central), &b->swap)};
    for (int right = 0; right < 2; right++) {
      const Expr low = cell(b, (right ? b->columns->to_right : b->columns->to_left) + c, 0);
      put(b, (right ? b->columns->end_to_right : b->columns->end_to_left) + c,
          expr_pick(g, rough, ZERO, low, expr_scale(g, 0.5, high[right])));
    }
  }
  put(b, b->columns->jump, rough);
  return end_phase(b, AT_ENDS);
}

/* A source that would carry its field past rest within the step, as friction does in a thin layer, only
 * brings it there. */
static DpsbpStatus of_terms(Builder *b, const List *terms) {
  Graph *g = b->g;
  Replacements computed = {.from = *terms};
  for (int32_t k = 0; k < terms->count; k++) {
    Expr *sum = &computed.to.items[list_find(terms, terms->items[k])];
    const double factor = *sum == ZERO ? 1 : op_bias(graph_node(g, terms->items[k])->op);
    *sum = expr_add(g, *sum, expr_scale(g, factor, cell(b, b->columns->terms + k, 0)));
  }
  for (int32_t c = 0; c < b->spec->fields; c++) {
    put(b, b->columns->volume + c, expr_linear_part(g, b->rates->items[c], &computed));
    if (b->d > 0) continue;
    const Expr source = expr_without_terms(g, b->rates->items[c]);
    const Expr slope = expr_partial(g, source, graph_input(g, ROLE_STATE, c));
    const Expr stiffness = expr_multiply(g, expr_negate(g, graph_parameter(g, LIMITER_STEP)), slope);
    put(b, b->columns->source + c, expr_divide(g, source, expr_max(g, stiffness, number(b, 1))));
  }
  return end_phase(b, OF_TERMS);
}

/* A formula at a node, with its first-order state, plus `by` times the antidiffusion of a face.
 */
static Expr after_step(const Builder *b, Expr formula, Expr by, int32_t face) {
  Replacements state = {.from = b->across.from};
  for (int32_t k = 0; k < state.from.count; k++)
    list_add(b->g, &state.to,
             k >= b->spec->fields
                 ? cell(b, b->columns->inputs + k, 0)
                 : expr_add(b->g, cell(b, b->columns->low_state + k, 0),
                            expr_multiply(b->g, by, cell(b, b->columns->antidiffusion + k, face))));
  return expr_replace(b->g, formula, &state);
}

/* A node's new state is the mean of two, each with twice one face's antidiffusion. What is positive is
 * concave, so a secant is safe. The first field is settled first, since the others may have no meaning
 * without it. */
static Expr allowed_blend(const Builder *b, int32_t face) {
  Graph *g = b->g;
  const Sensing *own = &b->limiter->sensing;
  const Expr push = expr_scale(g, face ? -2 : 2, cell(b, b->columns->push, 0));
  Expr blend = number(b, 1);
  for (int32_t k = 0; k < own->scales.count; k++) {
    if (own->fields[k] >= 0) continue;
    const Expr low = after_step(b, own->scales.items[k], ZERO, 0), spare = expr_scale(g, 1 - KEPT, low);
    const Expr loss =
        expr_subtract(g, low, after_step(b, own->scales.items[k], expr_multiply(g, blend, push), face));
    blend = expr_multiply(g, blend, expr_max(g, expr_divide(g, spare, expr_max(g, loss, spare)), ZERO));
  }
  const Expr wave = b->spec->wave_speeds.items[b->d], slow = after_step(b, wave, ZERO, 0);
  const Expr near =
      expr_max(g, slow, expr_max(g, cell(b, b->columns->speed, 0), cell(b, b->columns->speed, -1)));
  const Expr room = expr_add(g, expr_subtract(g, expr_scale(g, FASTEST, near), slow), number(b, DBL_MIN));
  const Expr gain = expr_subtract(g, after_step(b, wave, expr_multiply(g, blend, push), face), slow);
  return expr_max(g, expr_multiply(g, blend, expr_divide(g, room, expr_max(g, gain, room))), ZERO);
}

static DpsbpStatus compile_direction(Builder *b) {
  Columns *c = b->columns;
  List terms = {0};
  c->inputs = c->count = 1; /* a formula may look a row back */
  b->values = b->limiter->passes.inputs;
  b->swap = b->across = replacements_across(b->g, &b->values);
  for (int32_t k = 0; k < b->values.count; k++)
    list_add(b->g, &b->swap.from, b->across.to.items[k]),
        list_add(b->g, &b->swap.to, b->across.from.items[k]);
  TRY(at_nodes(b, &terms));
  c->terms = take_columns(b, terms.count);
  int32_t *const by_field[] = {&c->volume,   &c->source,      &c->to_left,
                               &c->to_right, &c->end_to_left, &c->end_to_right,
                               &c->low_rate, &c->low_state,   &c->antidiffusion};
  int32_t *const single[] = {&c->speed,        &c->jump,  &c->push, &c->allowed_right,
                             &c->allowed_left, &c->rough, &c->kept};
  for (size_t k = 0; k < COUNT(by_field); k++) *by_field[k] = take_columns(b, b->spec->fields);
  for (size_t k = 0; k < COUNT(single); k++) *single[k] = take_columns(b, 1);
  TRY(at_faces(b));
  TRY(at_ends(b));
  TRY(of_terms(b, &terms));
  put(b, c->allowed_right, allowed_blend(b, 0));
  put(b, c->allowed_left, allowed_blend(b, -1));
  return end_phase(b, OF_BOUNDS);
}

static void list_speeds(Limiter *limiter) {
  const EquationSpec *spec = limiter->request.spec;
  const List *rates = &limiter->passes.rates, terms = graph_terms(spec->graph, rates);
  Graph *g = spec->graph;
  for (int32_t k = 0; k < terms.count; k++) {
    const Node term = *graph_node(g, terms.items[k]);
    if (term.op != OP_UPWIND) continue;
    const Replacements alone = {{1, {terms.items[k]}}, {1, {term.arguments[OPERAND]}}};
    Expr slope = ZERO;
    for (int32_t c = 0; c < spec->fields; c++) {
      const Expr part =
          expr_partial(g, expr_linear_part(g, rates->items[c], &alone), graph_input(g, ROLE_STATE, c));
      slope = expr_max(g, expr_function(g, OP_ABS, part), slope);
    }
    list_include(g, &limiter->speeds, term.arguments[SPEED]);
    const Expr triple[] = {term.arguments[SPEED], slope, spec->wave_speeds.items[term.index]};
    for (size_t i = 0; i < COUNT(triple); i++) list_add(g, &limiter->stiffness, triple[i]);
  }
}

DpsbpStatus formulas_compile(Limiter *limiter) {
  const EquationSpec *spec = limiter->request.spec;
  Builder *b = malloc(sizeof *b);
  DpsbpStatus status = b ? DPSBP_OK : OUT_OF_MEMORY();
  list_speeds(limiter);
  for (int32_t d = 0; b && status == DPSBP_OK && d < spec->dimensions; d++) {
    Direction *direction = &limiter->directions[d];
    *b = (Builder){
        spec->graph, limiter, spec, &limiter->passes.rates, d, direction, .columns = &direction->columns};
    status = compile_direction(b);
  }
  free(b);
  return status;
}
