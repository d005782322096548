#include "runtime/kernel/plain.h"

#include "common/error.h"

#include <math.h>
#include <stdlib.h>

/* Each grid function holds the element's nodes, and then those that face its sides. */
struct Plain {
  const Layout *layout;
  const Formula *formula;
  size_t nodes, stride;
  double *inputs; /* and after them the terms */
  double *values, *outputs;
};

DpsbpStatus plain_create(const Layout *layout, const Formula *formula, Plain **plain) {
  const size_t nodes = mesh_element_nodes(layout->mesh),
               stride = nodes + SIDES * (size_t)layout->mesh->nodes[1];
  const size_t inputs = (size_t)formula->inputs + (size_t)formula->term_count;
  /* The outputs replace the values, which are spent by then. */
  const size_t values = (size_t)(formula->values > formula->outputs ? formula->values : formula->outputs);
  Plain *made = malloc(sizeof *made);
  double *room = calloc((inputs + values) * stride, sizeof *room);
  if (!made || !room) {
    free(made);
    free(room);
    return OUT_OF_MEMORY();
  }
  *made = (Plain){layout, formula, nodes, stride, room, room + inputs * stride, room + inputs * stride};
  *plain = made;
  return DPSBP_OK;
}

void plain_destroy(Plain *plain) {
  if (plain) free(plain->inputs);
  free(plain);
}

static size_t facing_index(const Plain *plain, int32_t side, int32_t k) {
  return plain->nodes + (size_t)side * (size_t)plain->layout->mesh->nodes[1] + (size_t)k;
}

static void read_node(Plain *plain, const Stage *stage, ptrdiff_t offset, size_t index) {
  const int32_t fields = plain->layout->fields, lanes = plain->layout->lanes;
  const int32_t before = plain->formula->inputs - fields;
  double *input = plain->inputs + index;
  for (ptrdiff_t c = 0; c < before; c++, input += plain->stride) *input = stage->about[offset + c * lanes];
  for (ptrdiff_t c = 0; c < fields; c++, input += plain->stride) *input = stage->in[offset + c * lanes];
}

static void read_element(Plain *plain, const Stage *stage, int32_t element) {
  const Layout *layout = plain->layout;
  const Mesh *mesh = layout->mesh;
  size_t index = 0;
  for (int32_t j = 0; j < mesh->nodes[1]; j++)
    for (int32_t i = 0; i < mesh->nodes[0]; i++)
      read_node(plain, stage, layout_offset(layout, (Place){element, i, j}), index++);
  for (int32_t side = 0; plain->formula->term_count > 0 && side < 2 * mesh->dimensions; side++)
    for (int32_t k = 0; k < mesh->nodes[1]; k++)
      read_node(plain, stage, layout_facing(layout, element, side, k), facing_index(plain, side, k));
}

/* out = factor M a, along a direction, within the element. */
static void apply_matrix(const Mesh *mesh, Matrix matrix, int32_t direction, double factor, const double *a,
                         double *out) {
  const ptrdiff_t n = mesh->nodes[0], lines = mesh->nodes[1];
  const ptrdiff_t along = direction ? n : 1, across = direction ? 1 : n;
  for (int32_t row = 0; row < n; row++) {
    for (ptrdiff_t k = 0; k < lines; k++) out[row * along + k * across] = 0;
    const Span span = line_span(mesh->line, row);
    for (int32_t column = span.first; column < span.end; column++) {
      const double entry = factor * line_entry(mesh->line, matrix, row, column) / mesh->unit[direction];
      for (ptrdiff_t k = 0; k < lines; k++)
        out[row * along + k * across] += entry * a[column * along + k * across];
    }
  }
}

static size_t face_index(const Mesh *mesh, int32_t side, int32_t k) {
  const Place place = mesh_face_place(mesh, 0, side, k);
  return (size_t)place.j * (size_t)mesh->nodes[0] + (size_t)place.i;
}

/* D a: the element's operator, plus [a] / (2 h) at both copies of an interface node. */
static void differentiate(const Plain *plain, int32_t direction, const double *a, double *out) {
  const Mesh *mesh = plain->layout->mesh;
  apply_matrix(mesh, MATRIX_D, direction, 1, a, out);
  for (int32_t side = 2 * direction; side < 2 * direction + 2; side++)
    for (int32_t k = 0; k < mesh->nodes[1]; k++) {
      const size_t own = face_index(mesh, side, k), other = facing_index(plain, side, k);
      out[own] += mesh->lift[direction] * (side % 2 ? a[other] - a[own] : a[own] - a[other]);
    }
}

/* U(speed, z) = volume (max of speed over the element) Ds z + interface max(speed_L, speed_R) J z */
static void upwind(const Plain *plain, const Stage *stage, const Term *term, double *out) {
  const Mesh *mesh = plain->layout->mesh;
  const double *z = plain->values + (size_t)term->operand * plain->stride;
  const double *speed = plain->values + (size_t)term->speed * plain->stride;
  const double *weight = plain->values + (size_t)term->weight * plain->stride;
  double fastest = 0, top = 0;
  for (size_t i = 0; i < plain->nodes; i++)
    if (speed[i] > fastest) fastest = speed[i], top = weight[i];
  apply_matrix(mesh, MATRIX_DS, term->direction, stage->volume * top, z, out);
  for (int32_t side = 2 * term->direction; side < 2 * term->direction + 2; side++)
    for (int32_t k = 0; k < mesh->nodes[1]; k++) {
      const size_t own = face_index(mesh, side, k), other = facing_index(plain, side, k);
      const double larger = weight[speed[other] > speed[own] ? other : own];
      out[own] += stage->interface * larger * mesh->lift[term->direction] * (z[other] - z[own]);
    }
}

const double *plain_evaluate(Plain *plain, const Stage *stage, int32_t element) {
  const Formula *formula = plain->formula;
  read_element(plain, stage, element);
  if (formula->term_count > 0)
    formula->evaluate(stage->parameters, facing_index(plain, 2 * plain->layout->mesh->dimensions, 0),
                      plain->stride, plain->inputs, plain->values);
  for (int32_t k = 0; k < formula->term_count; k++) {
    const Term *term = &formula->terms[k];
    double *out = plain->inputs + (size_t)(formula->inputs + k) * plain->stride;
    if (term->speed >= 0)
      upwind(plain, stage, term, out);
    else
      differentiate(plain, term->direction, plain->values + (size_t)term->operand * plain->stride, out);
  }
  formula->combine(stage->parameters, plain->nodes, plain->stride, plain->inputs, plain->outputs);
  return plain->outputs;
}

size_t plain_stride(const Plain *plain) { return plain->stride; }

static bool is_valid(const Stage *stage, const double *fields) {
  double positive[MOST_KERNEL_VALUES];
  stage->check->combine(stage->parameters, 1, 1, fields, positive);
  bool valid = true;
  for (int32_t c = 0; c < stage->check->inputs; c++) valid &= isfinite(fields[c]) != 0;
  for (int32_t k = 0; k < stage->check->outputs; k++) valid &= positive[k] > 0;
  return valid;
}

bool plain_run(Plain *plain, const Stage *stage, const int32_t *elements, size_t count) {
  const size_t fields = (size_t)plain->layout->fields;
  bool valid = true;
  for (size_t e = 0; e < count; e++) {
    const double *rates = plain_evaluate(plain, stage, elements[e]);
    size_t at = (size_t)layout_offset(plain->layout, (Place){elements[e], 0, 0});
    for (size_t node = 0; node < plain->nodes; node++) {
      for (size_t c = 0; c < fields; c++, at++) {
        const double in = stage->in[at];
        const double rate = rates[c * plain->stride + node] + (stage->forcing ? stage->forcing[at] : 0);
        if (stage->mix) stage->mix[at] += stage->mix_toward * (in - stage->mix[at]) + stage->mix_step * rate;
        stage->out[at] = stage->keep * in + (stage->toward * (stage->base[at] - in) + stage->step * rate);
      }
      if (stage->check) valid &= is_valid(stage, stage->out + at - fields);
    }
  }
  return valid;
}
