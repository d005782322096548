#include "runtime/formula/plain.h"

#include "common/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Small elements are taken together, to fill the vector machine's blocks. */
enum { LEAST_BATCH_NODES = 256 };

/* A term along a direction; the arguments count the values. */
typedef struct {
  Op kind;
  int32_t direction, arguments[3];
} Term;

/* Each grid function holds the nodes of a batch of elements, and then for each those that face its sides. */
struct Plain {
  const Layout *layout;
  size_t nodes, face_nodes, sides; /* of an element; no sides count if there are no terms */
  size_t batch, stride;
  int32_t input_count, term_count, output_count;
  Node inputs[2 * MOST_KERNEL_FIELDS + MOST_KERNEL_FIXED + MOST_KERNEL_FLUXES];
  Term terms[MOST_ITEMS];
  Bytecode *arguments, *combine; /* from the inputs to the values; from the inputs and terms to the outputs */
  void *registers[2];
  double *known;   /* the inputs, and after them the terms */
  double *values;  /* the outputs replace them */
  double *entries; /* D and Ds, over each row's span: [matrix][row][widest span] */
  size_t pitch;
  Place *face_places; /* [side][node] */
};

static DpsbpStatus tabulate(Plain *plain) {
  const Mesh *mesh = plain->layout->mesh;
  plain->entries = line_tabulate(mesh->line, &plain->pitch);
  plain->face_places = calloc(plain->sides * plain->face_nodes + 1, sizeof *plain->face_places);
  if (!plain->entries || !plain->face_places) return OUT_OF_MEMORY();
  for (size_t k = 0; k < plain->sides * plain->face_nodes; k++)
    plain->face_places[k] =
        mesh_face_place(mesh, 0, (int32_t)(k / plain->face_nodes), (int32_t)(k % plain->face_nodes));
  return DPSBP_OK;
}

static DpsbpStatus build(Plain *plain, Graph *graph, const List *formulas, MathKind math) {
  const List inputs = graph_inputs(graph, formulas), terms = graph_terms(graph, formulas);
  List known = inputs, values = {0};
  for (int32_t k = 0; k < inputs.count; k++) plain->inputs[k] = *graph_node(graph, inputs.items[k]);
  for (int32_t k = 0; k < terms.count; k++) {
    const Node *node = graph_node(graph, terms.items[k]);
    plain->terms[k] = (Term){.kind = node->op, .direction = node->index};
    for (int32_t a = 0; a < op_arity(node->op); a++)
      plain->terms[k].arguments[a] = list_include(graph, &values, node->arguments[a]);
    list_add(graph, &known, terms.items[k]);
  }
  TRY(bytecode_compile(graph, &inputs, &values, math, &plain->arguments));
  TRY(bytecode_compile(graph, &known, formulas, math, &plain->combine));
  plain->input_count = inputs.count, plain->term_count = terms.count, plain->output_count = formulas->count;

  const Mesh *mesh = plain->layout->mesh;
  plain->nodes = mesh_element_nodes(mesh), plain->face_nodes = plain->nodes / (size_t)mesh->nodes[0];
  plain->sides = terms.count ? 2 * (size_t)mesh->dimensions : 0;
  plain->batch = (LEAST_BATCH_NODES + plain->nodes - 1) / plain->nodes;
  plain->stride = bytecode_padded(plain->batch * (plain->nodes + plain->sides * plain->face_nodes));
  const int32_t results = values.count > formulas->count ? values.count : formulas->count;
  plain->known = calloc((size_t)(known.count + results) * plain->stride + 1, sizeof(double));
  plain->registers[0] = bytecode_allocate_registers(plain->arguments);
  plain->registers[1] = bytecode_allocate_registers(plain->combine);
  if (!plain->known || !plain->registers[0] || !plain->registers[1]) return OUT_OF_MEMORY();
  plain->values = plain->known + (size_t)known.count * plain->stride;
  return terms.count ? tabulate(plain) : DPSBP_OK;
}

DpsbpStatus plain_create(const Layout *layout, Graph *graph, const List *formulas, MathKind math,
                         Plain **plain) {
  *plain = calloc(1, sizeof **plain);
  if (!*plain) return OUT_OF_MEMORY();
  (*plain)->layout = layout;
  const DpsbpStatus status = build(*plain, graph, formulas, math);
  if (status != DPSBP_OK) plain_destroy(*plain), *plain = NULL;
  return status;
}

void plain_destroy(Plain *plain) {
  if (!plain) return;
  bytecode_destroy(plain->arguments), bytecode_destroy(plain->combine);
  free(plain->registers[0]), free(plain->registers[1]);
  free(plain->known), free(plain->entries), free(plain->face_places);
  free(plain);
}

const double *plain_input(const Stage *stage, const Node *input) {
  if (input->role == ROLE_FLUX) return stage->fluxes[input->index];
  if (input->role == ROLE_FIXED) return stage->fixed[input->index];
  return (input->role == ROLE_TANGENT ? stage->tangent : stage->state) +
         (ptrdiff_t)input->index * stage->layout->lanes;
}

/* Where one element of a batch has its own nodes, and those that face it; and its multiplier. */
typedef struct {
  size_t own, facing;
  double volume;
} Position;

static void read_element(Plain *plain, const Stage *stage, int32_t element, Position at) {
  const Layout *layout = plain->layout;
  const ptrdiff_t origin = layout_offset(layout, (Place){.element = element});
  const int32_t n = layout->mesh->nodes[0];
  const double *fields[COUNT(plain->inputs)];
  for (int32_t k = 0; k < plain->input_count; k++) {
    fields[k] = plain_input(stage, &plain->inputs[k]);
    const double *row = fields[k] + origin;
    double *value = plain->known + (size_t)k * plain->stride + at.own;
    for (int32_t j = 0; j < layout->rows; j++, row += layout->chunks * (ptrdiff_t)layout->cell)
      for (int32_t i = 0; i < n; i++) *value++ = row[layout->columns[i]];
  }
  for (size_t side = 0, m = 0; side < plain->sides; side++)
    for (size_t end = m + plain->face_nodes; m < end; m++) {
      Place place = plain->face_places[m];
      place.element = element;
      const ptrdiff_t offset = layout_facing_place(layout, place, (int32_t)side);
      for (size_t k = 0; k < (size_t)plain->input_count; k++)
        plain->known[k * plain->stride + at.facing + m] = fields[k][offset];
    }
}

/* out += factor M a, along a direction, within the element. */
static void apply_matrix(const Plain *plain, Matrix matrix, int32_t direction, double factor, const double *a,
                         double *out) {
  const Line line = plain->layout->mesh->line;
  const size_t n = (size_t)line.nodes;
  size_t along = 1;
  for (int32_t d = 0; d < direction; d++) along *= n;
  factor /= plain->layout->mesh->unit[direction];
  for (size_t block = 0; block < plain->nodes; block += n * along)
    for (size_t row = 0; row < n; row++) {
      const Span span = line_span(line, (int32_t)row);
      const double *entries = plain->entries + ((size_t)matrix * n + row) * plain->pitch;
      const double *first = a + block + (size_t)span.first * along;
      for (size_t k = 0; k < along; k++) {
        double sum = 0;
        for (size_t m = 0; m < (size_t)span_length(span); m++) sum += entries[m] * first[m * along + k];
        out[block + row * along + k] += factor * sum;
      }
    }
}

/* D a is the element's operator, plus [a] / (2 h) at both copies of an interface node.
 * Dplus and Dminus are D + (Ds + J) and D - (Ds + J).
 * U(speed, z) = volume (max of speed over the element) Ds z + interface max(speed_L, speed_R) J z */
static void apply_term(const Plain *plain, const Stage *stage, const Term *term, Position at, double *out) {
  const Mesh *mesh = plain->layout->mesh;
  const bool upwind = term->kind == OP_UPWIND;
  const double *a = plain->values + (size_t)term->arguments[OPERAND] * plain->stride;
  const double *speed = plain->values + (size_t)term->arguments[SPEED] * plain->stride;
  const double *weight = plain->values + (size_t)term->arguments[WEIGHT] * plain->stride;
  double fastest = 0, top = 0;
  for (size_t i = at.own; upwind && i < at.own + plain->nodes; i++)
    if (speed[i] > fastest) fastest = speed[i], top = weight[i];
  const double bias = op_bias(term->kind);
  memset(out + at.own, 0, plain->nodes * sizeof *out);
  if (bias != 0) apply_matrix(plain, MATRIX_DS, term->direction, bias, a + at.own, out + at.own);
  apply_matrix(plain, upwind ? MATRIX_DS : MATRIX_D, term->direction, upwind ? at.volume * top : 1,
               a + at.own, out + at.own);
  const size_t lower = 2 * (size_t)term->direction * plain->face_nodes, upper = lower + plain->face_nodes;
  for (size_t m = lower; m < upper + plain->face_nodes; m++) {
    const int32_t *index = plain->face_places[m].at;
    const size_t own = at.own + (size_t)((index[2] * mesh->nodes[1] + index[1]) * mesh->nodes[0] + index[0]);
    const size_t other = at.facing + m;
    const double factor = upwind      ? stage->interface * weight[speed[other] > speed[own] ? other : own]
                          : m < upper ? bias - 1
                                      : bias + 1;
    out[own] += factor * mesh->lift[term->direction] * (a[other] - a[own]);
  }
}

Evaluation plain_evaluate(Plain *plain, const Stage *stage, const int32_t *elements, size_t count) {
  if (count > plain->batch) count = plain->batch;
  const size_t own = count * plain->nodes, facing = plain->sides * plain->face_nodes, stride = plain->stride;
  for (size_t e = 0; e < count; e++)
    read_element(plain, stage, elements[e], (Position){e * plain->nodes, own + e * facing, 0});
  bytecode_prepare(plain->arguments, plain->registers[0], stage->parameters);
  bytecode_run(plain->arguments, plain->registers[0], own + count * facing, plain->known, stride,
               plain->values, stride);
  for (int32_t k = 0; k < plain->term_count; k++)
    for (size_t e = 0; e < count; e++)
      apply_term(plain, stage, &plain->terms[k],
                 (Position){e * plain->nodes, own + e * facing,
                            stage->volume * (stage->volumes ? stage->volumes[elements[e]] : 1)},
                 plain->known + (size_t)(plain->input_count + k) * stride);
  bytecode_prepare(plain->combine, plain->registers[1], stage->parameters);
  bytecode_run(plain->combine, plain->registers[1], own, plain->known, stride, plain->values, stride);
  return (Evaluation){plain->values, stride, count};
}

static void update_value(const Stage *stage, size_t at, double rate) {
  if (stage->forcing) rate += stage->forcing[at];
  for (const Update *u = stage->updates; u < stage->updates + stage->update_count; u++)
    u->out[at] = u->origin ? u->origin[at] + (u->weight * (u->toward[at] - u->origin[at]) + u->step * rate)
                           : u->step * rate;
}

static void finish_node(const Stage *stage, int32_t element, size_t at, const double *rate, size_t outputs) {
  const bool troubled = stage->troubled && stage->troubled[element].blocks[0];
  for (size_t c = 0; c < outputs; c++)
    if (stage->update_count == 0)
      stage->fluxes[c][at] = rate[c];
    else
      update_value(stage, at + c, !troubled ? rate[c] : stage->limited ? stage->limited[at + c] : 0);
}

void plain_apply(Plain *plain, const Stage *stage, const int32_t *elements, size_t count) {
  const size_t fields = (size_t)plain->layout->fields, outputs = (size_t)plain->output_count;
  for (size_t done = 0; done < count;) {
    const Evaluation rates = plain_evaluate(plain, stage, elements + done, count - done);
    for (size_t e = 0, i = 0; e < rates.elements; e++, done++) {
      Span borders = layout_task_borders(plain->layout, elements[done]);
      for (size_t at = (size_t)elements[done] * plain->nodes * fields; i < (e + 1) * plain->nodes;
           i++, at += fields) {
        double rate[MOST_KERNEL_FLUXES];
        for (size_t c = 0; c < outputs; c++) rate[c] = rates.values[c * rates.stride + i];
        for (; borders.first < borders.end && plain->layout->border_offsets[borders.first] == (ptrdiff_t)at;
             borders.first++)
          for (size_t c = 0; c < outputs; c++)
            rate[c] += stage->penalties[(size_t)borders.first * outputs + c];
        finish_node(stage, elements[done], at, rate, outputs);
      }
    }
  }
}

static void raise_to(double *finding, double value) { *finding = value > *finding ? value : *finding; }

static void inspect_fields(const Stage *stage, size_t at, Findings *findings) {
  for (int32_t c = 0; c < stage->layout->fields; c++, at++) {
    const double value = stage->state[at], error = stage->estimate ? fabs(value - stage->estimate[at]) : 0;
    raise_to(&findings->invalid, !isfinite(value + error));
    raise_to(&findings->fields[c].high, value);
    raise_to(&findings->fields[c].minus_low, -value);
    raise_to(&findings->fields[c].error, error);
  }
}

void plain_inspect(Plain *plain, const Stage *stage, const int32_t *elements, size_t count,
                   Findings *findings) {
  const int32_t dimensions = plain->layout->mesh->dimensions;
  for (size_t done = 0; done < count;) {
    const Evaluation found = plain_evaluate(plain, stage, elements + done, count - done);
    for (int32_t k = 0; k < plain->output_count; k++)
      for (size_t i = 0; i < found.elements * plain->nodes; i++) {
        const double value = found.values[(size_t)k * found.stride + i];
        raise_to(k < dimensions ? &findings->speeds[k] : &findings->invalid,
                 k < dimensions ? value : !(value > 0));
      }
    for (const size_t end = done + found.elements; done < end; done++)
      for (size_t i = 0; i < plain->nodes; i++)
        inspect_fields(stage, ((size_t)elements[done] * plain->nodes + i) * plain->layout->cell, findings);
  }
}
