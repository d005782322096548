#include "runtime/mesh/mesh.h"

#include "common/error.h"
#include "common/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Keeps every index along one direction, and every element's number, within 32 bits. */
static const double MOST_COUNT = 5e8;

static DpsbpStatus choose_nodes(const MeshRequest *request, const OperatorTable *table, int32_t *nodes) {
  *nodes = table->nodes ? table->nodes : request->nodes;
  if (table->nodes && request->nodes && request->nodes != table->nodes)
    return FAIL(DPSBP_BAD_INPUT, "mesh.nodes: an element of %s has %d nodes, not %d; leave the key out",
                table->name, table->nodes, request->nodes);
  if (*nodes == 0)
    return FAIL(DPSBP_BAD_INPUT,
                "mesh.nodes: %s needs the number of nodes in an element; set it to at least %d", table->name,
                table->least_nodes);
  if (*nodes < table->least_nodes)
    return FAIL(DPSBP_BAD_INPUT, "mesh.nodes: %d is too few for the closures of %s; use at least %d", *nodes,
                table->name, table->least_nodes);
  return DPSBP_OK;
}

static DpsbpStatus check_extent(const MeshRequest *request, int32_t nodes) {
  double elements = 1, total = 1;
  bool countable = true;
  for (int32_t d = 0; d < request->box.dimensions; d++) {
    const double lower = request->box.domain[d][0], upper = request->box.domain[d][1];
    const double along = (double)request->box.elements[d] * nodes;
    if (request->box.elements[d] < 1)
      return FAIL(DPSBP_BAD_INPUT, "mesh.elements: there are %d along %c; use at least 1",
                  request->box.elements[d], "xyz"[d]);
    if (!(upper > lower) || !isnormal((upper - lower) / along))
      return FAIL(DPSBP_BAD_INPUT,
                  "mesh.domain: [%.15g, %.15g] is no interval along %c; give finite ends, the lower first",
                  lower, upper, "xyz"[d]);
    elements *= request->box.elements[d];
    total *= along;
    countable &= along <= MOST_COUNT && elements <= MOST_COUNT;
  }
  if (elements < request->ranks)
    return FAIL(DPSBP_BAD_INPUT,
                "mesh.elements: %d ranks cannot share %.0f element%s; use more elements or fewer ranks",
                request->ranks, elements, elements == 1 ? "" : "s");
  const double need = total / request->ranks * (double)request->bytes_per_node;
  const double memory = memory_capacity();
  if (need > memory || !countable)
    return FAIL(
        DPSBP_BAD_INPUT,
        "mesh.elements: a mesh of %.3g nodes is too large: it needs %.3g GB of memory, and this machine has "
        "%.3g GB; use fewer elements or nodes",
        total, need / 1e9, memory / 1e9);
  return DPSBP_OK;
}

static DpsbpStatus lay_axis(Mesh *mesh, int32_t d, const double domain[2]) {
  const int32_t n = mesh->nodes[d], elements = mesh->elements[d];
  mesh->axis[d] = calloc((size_t)n * (size_t)elements, sizeof(double));
  mesh->weights[d] = calloc((size_t)n, sizeof(double));
  if (!mesh->axis[d] || !mesh->weights[d]) return OUT_OF_MEMORY();
  mesh->unit[d] = mesh->weights[d][0] = 1;
  if (d >= mesh->dimensions) return DPSBP_OK;
  const double length = line_length(mesh->line), extent = domain[1] - domain[0];
  mesh->unit[d] = extent / elements / length;
  mesh->lift[d] = 1 / (2 * line_weight(mesh->line, 0) * mesh->unit[d]);
  for (int32_t i = 0; i < n; i++) mesh->weights[d][i] = mesh->unit[d] * line_weight(mesh->line, i);
  mesh->domain[d][0] = domain[0], mesh->domain[d][1] = domain[1], mesh->smallest_gap[d] = INFINITY;
  for (int32_t i = 1; i < n; i++) {
    const double gap = mesh->unit[d] * (line_node(mesh->line, i) - line_node(mesh->line, i - 1));
    mesh->smallest_gap[d] = fmin(mesh->smallest_gap[d], gap);
    mesh->largest_gap[d] = fmax(mesh->largest_gap[d], gap);
  }
  /* In this form both copies of an interface node get the same bits. */
  for (int32_t e = 0; e < elements; e++)
    for (int32_t i = 0; i < n; i++)
      mesh->axis[d][e * n + i] = domain[0] + extent * ((e + line_node(mesh->line, i) / length) / elements);
  return DPSBP_OK;
}

/* How far apart the numbers of two elements are that are neighbours along a direction. */
static int32_t element_stride(const Mesh *mesh, int32_t direction) {
  int32_t stride = 1;
  for (int32_t d = 0; d < direction; d++) stride *= mesh->elements[d];
  return stride;
}

static DpsbpStatus find_levels(Mesh *mesh) {
  mesh->owned = mesh->partition.owned;
  mesh->levels = calloc((size_t)mesh->owned, sizeof *mesh->levels);
  if (!mesh->levels) return OUT_OF_MEMORY();
  for (int32_t d = 1; d < MOST_DIMENSIONS; d++)
    for (Span level = {0}; level.end < mesh->owned; level.first = level.end) {
      const int32_t size = element_stride(mesh, d), index = mesh_element_number(mesh, level.first) / size;
      while (level.end < mesh->owned && mesh_element_number(mesh, level.end) / size == index) level.end++;
      for (int32_t e = level.first; e < level.end; e++) mesh->levels[e][d - 1] = level;
    }
  return DPSBP_OK;
}

DpsbpStatus mesh_create(Mesh *mesh, const MeshRequest *request, const OperatorTable *table) {
  int32_t nodes = 0;
  TRY(choose_nodes(request, table, &nodes));
  TRY(check_extent(request, nodes));
  *mesh = (Mesh){.line = {table, nodes}, .dimensions = request->box.dimensions};
  for (int32_t d = 0; d < MOST_DIMENSIONS; d++) {
    const bool exists = d < request->box.dimensions;
    mesh->elements[d] = exists ? request->box.elements[d] : 1;
    mesh->nodes[d] = exists ? nodes : 1;
    mesh->bounded[d] = exists && request->bounded[d];
    TRY(lay_axis(mesh, d, request->box.domain[d]));
  }
  TRY(partition_create(&mesh->partition, mesh->elements, request->ranks, request->rank));
  return find_levels(mesh);
}

void mesh_destroy(Mesh *mesh) {
  for (int32_t d = 0; d < MOST_DIMENSIONS; d++) free(mesh->axis[d]), free(mesh->weights[d]);
  partition_destroy(&mesh->partition);
  free(mesh->levels);
}

static int32_t element_index(const Mesh *mesh, int32_t element, int32_t direction) {
  return mesh_element_number(mesh, element) / element_stride(mesh, direction) % mesh->elements[direction];
}

Neighbour mesh_neighbour(const Mesh *mesh, int32_t element, int32_t side) {
  const int32_t d = side / 2, count = mesh->elements[d], from = element_index(mesh, element, d);
  const int32_t to = from + (side % 2 ? 1 : -1);
  if (mesh->bounded[d] && (to < 0 || to == count)) return (Neighbour){FACE_BOUNDARY, element};
  const int32_t number =
      mesh_element_number(mesh, element) + ((to + count) % count - from) * element_stride(mesh, d);
  const int32_t own = mesh->partition.ranks == 1 ? number : partition_find(&mesh->partition, number);
  return own >= 0 ? (Neighbour){FACE_NEIGHBOUR, own} : (Neighbour){FACE_RANK, number};
}

Place mesh_face_place(const Mesh *mesh, int32_t element, int32_t side, int32_t k) {
  Place place = {.element = element};
  const int32_t first = mesh_along_side(side, 0);
  place.at[side / 2] = side % 2 ? mesh->nodes[side / 2] - 1 : 0;
  place.at[first] = k % mesh->nodes[first];
  place.at[mesh_along_side(side, 1)] = k / mesh->nodes[first];
  return place;
}

/* This rank's elements that lie level with one, along a direction and those after it. */
static Span layer_of(const Mesh *mesh, int32_t element, int32_t direction) {
  return direction ? mesh->levels[element][direction - 1] : (Span){element, element + 1};
}

size_t mesh_node_at(const Mesh *mesh, Place place) {
  size_t node = 0, block = mesh_element_nodes(mesh);
  for (int32_t d = mesh->dimensions - 1, before = 0; d >= 0; d--) {
    const Span layer = layer_of(mesh, place.element, d);
    node += (size_t)(layer.first - before) * block;
    block /= (size_t)mesh->nodes[d];
    node += (size_t)place.at[d] * (size_t)span_length(layer) * block;
    before = layer.first;
  }
  return node;
}

Place mesh_place_of(const Mesh *mesh, size_t node) {
  Place place = {0};
  size_t block = mesh_element_nodes(mesh);
  for (int32_t d = mesh->dimensions - 1; d >= 0; d--) {
    const Span layer = layer_of(mesh, place.element + (int32_t)(node / block), d);
    node -= (size_t)(layer.first - place.element) * block;
    block /= (size_t)mesh->nodes[d];
    const size_t slice = (size_t)span_length(layer) * block;
    place.at[d] = (int32_t)(node / slice), node %= slice;
    place.element = layer.first;
  }
  return place;
}

size_t mesh_line_left(const Mesh *mesh, Place place) {
  return (size_t)(layer_of(mesh, place.element, 1).end - place.element) * (size_t)mesh->nodes[0] -
         (size_t)place.at[0];
}

int32_t mesh_axis_index(const Mesh *mesh, Place place, int32_t direction) {
  return element_index(mesh, place.element, direction) * mesh->nodes[direction] + place.at[direction];
}

int64_t mesh_global_index(const Mesh *mesh, Place place) {
  int64_t index = 0;
  for (int32_t d = mesh->dimensions - 1; d >= 0; d--)
    index = index * mesh->elements[d] * mesh->nodes[d] + mesh_axis_index(mesh, place, d);
  return index;
}

void mesh_position(const Mesh *mesh, Place place, double position[MOST_DIMENSIONS]) {
  for (int32_t d = 0; d < MOST_DIMENSIONS; d++)
    position[d] = d < mesh->dimensions ? mesh->axis[d][mesh_axis_index(mesh, place, d)] : 0;
}

void mesh_inner_position(const Mesh *mesh, Place place, double position[MOST_DIMENSIONS]) {
  mesh_position(mesh, place, position);
  for (int32_t d = 0; d < mesh->dimensions; d++) {
    const double *axis = mesh->axis[d], last = axis[mesh->elements[d] * mesh->nodes[d] - 1];
    const double nudge = 8 * DBL_EPSILON * fmax(fabs(axis[0]), fabs(last));
    position[d] += place.at[d] == 0 ? nudge : place.at[d] == mesh->nodes[d] - 1 ? -nudge : 0;
  }
}

double mesh_least_gap(const Mesh *mesh) {
  double least = INFINITY;
  for (int32_t d = 0; d < mesh->dimensions; d++) least = fmin(least, mesh->smallest_gap[d]);
  return least;
}
