#include "runtime/data/transfer.h"

#include "common/error.h"
#include "common/interpolate.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static Span wanted_span(const Mesh *mesh, int32_t direction) {
  const int32_t start = mesh_axis_index(mesh, (Place){0}, direction);
  Span span = {start, start + mesh->nodes[direction]};
  for (int32_t element = 1; element < mesh->owned; element++) {
    const int32_t first = mesh_axis_index(mesh, (Place){.element = element}, direction);
    if (first < span.first) span.first = first;
    if (first + mesh->nodes[direction] > span.end) span.end = first + mesh->nodes[direction];
  }
  return span;
}

/* The last element that starts at or before x. */
static int32_t element_at(const StoredLine *line, double x) {
  int32_t first = 0;
  for (int32_t span = line->elements; span > 1; span -= span / 2)
    if (line->axis[(ptrdiff_t)(first + span / 2) * line->nodes] <= x) first += span / 2;
  return first;
}

DpsbpStatus transfer_plan(Transfer *transfer, const StoredLine *line, const Mesh *mesh, int32_t direction) {
  const int32_t nodes = mesh->nodes[direction];
  const double *axis = mesh->axis[direction], end = axis[mesh->elements[direction] * nodes - 1];
  const double lower = line->axis[0], upper = line->axis[line->elements * line->nodes - 1];
  const double noise = 16 * DBL_EPSILON * fmax(fabs(lower), fabs(upper));
  const double slack = noise + 1e-9 * (upper - lower) / line->elements;
  if (axis[0] < lower - slack || end > upper + slack)
    return FAIL(
        DPSBP_BAD_INPUT,
        "it covers %c from %.15g to %.15g, but the mesh runs from %.15g to %.15g; keep mesh.domain within it",
        "xyz"[direction], lower, upper, axis[0], end);
  *transfer = (Transfer){.wanted = wanted_span(mesh, direction), .needed = {INT32_MAX, 0}};
  transfer->width = line->width < line->nodes ? line->width : line->nodes;
  const size_t count = (size_t)span_length(transfer->wanted), width = (size_t)transfer->width;
  transfer->firsts = calloc(count, sizeof *transfer->firsts);
  transfer->weights = calloc(count * width, sizeof *transfer->weights);
  if (!transfer->firsts || !transfer->weights) return OUT_OF_MEMORY();
  for (size_t k = 0; k < count; k++) {
    const int32_t i = transfer->wanted.first + (int32_t)k;
    /* An element's last node belongs below an interface that it lies on, and every other node above. */
    const int32_t start = line->nodes * element_at(line, axis[i] + (i % nodes == nodes - 1 ? -noise : noise));
    const Interpolation at = interpolation_at(line->axis + start, line->nodes, transfer->width, axis[i]);
    memcpy(transfer->weights + k * width, at.weights, width * sizeof *at.weights);
    const int32_t first = transfer->firsts[k] = start + at.first;
    if (first < transfer->needed.first) transfer->needed.first = first;
    if (first + at.count > transfer->needed.end) transfer->needed.end = first + at.count;
  }
  return DPSBP_OK;
}

void transfer_free(Transfer *transfer) { free(transfer->firsts), free(transfer->weights); }

/* Starting from -0 and passing over weights of 0 keeps every bit of a value that lies on a node. */
static double gather(const Transfer *transfers, const int32_t *indices, int32_t d, const double *box,
                     size_t row) {
  const Transfer *transfer = &transfers[d];
  const ptrdiff_t k = indices[d] - transfer->wanted.first;
  const double *weights = transfer->weights + k * transfer->width;
  row = row * (size_t)span_length(transfer->needed) + (size_t)(transfer->firsts[k] - transfer->needed.first);
  double sum = -0.0;
  for (size_t i = 0; i < (size_t)transfer->width; i++)
    if (weights[i] != 0)
      sum += weights[i] * (d ? gather(transfers, indices, d - 1, box, row + i) : box[row + i]);
  return sum;
}

void transfer_apply(const Transfer *transfers, const Mesh *mesh, const double *box, double *values) {
  for (size_t node = 0; node < mesh_owned_nodes(mesh); node++) {
    const Place place = mesh_place_of(mesh, node);
    int32_t indices[MOST_DIMENSIONS] = {0};
    for (int32_t d = 0; d < mesh->dimensions; d++) indices[d] = mesh_axis_index(mesh, place, d);
    values[node] = gather(transfers, indices, mesh->dimensions - 1, box, 0);
  }
}
