#include "runtime/mesh/mesh.h"

#include "common/error.h"
#include "runtime/parallel/ranks.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

/* Keeps every index along one direction, and every element's number, within 32 bits. */
static const double MOST_COUNT = 5e8;

static DpsbpStatus choose_nodes(const DpsbpProblem *problem, const OperatorTable *table, int32_t *nodes) {
  *nodes = table->nodes ? table->nodes : problem->nodes;
  if (table->nodes && problem->nodes && problem->nodes != table->nodes)
    return FAIL(DPSBP_BAD_INPUT, "mesh.nodes: an element of %s has %d nodes, not %d; leave the key out",
                table->name, table->nodes, problem->nodes);
  if (*nodes == 0)
    return FAIL(DPSBP_BAD_INPUT,
                "mesh.nodes: %s needs the number of nodes in an element; set it to at least %d", table->name,
                table->least_nodes);
  if (*nodes < table->least_nodes)
    return FAIL(DPSBP_BAD_INPUT, "mesh.nodes: %d is too few for the closures of %s; use at least %d", *nodes,
                table->name, table->least_nodes);
  return DPSBP_OK;
}

static DpsbpStatus check_extent(const DpsbpProblem *problem, int32_t nodes, size_t bytes_per_node) {
  double elements = 1, total = 1;
  bool countable = true;
  for (int32_t d = 0; d < problem->dimensions; d++) {
    const double lower = problem->domain[d][0], upper = problem->domain[d][1];
    const double along = (double)problem->elements[d] * nodes;
    if (problem->elements[d] < 1)
      return FAIL(DPSBP_BAD_INPUT, "mesh.elements: there are %d along %c; use at least 1",
                  problem->elements[d], "xy"[d]);
    if (!(upper > lower) || !isnormal((upper - lower) / along))
      return FAIL(DPSBP_BAD_INPUT,
                  "mesh.domain: [%g, %g] is no interval along %c; give finite ends, the lower first", lower,
                  upper, "xy"[d]);
    elements *= problem->elements[d];
    total *= along;
    countable &= along <= MOST_COUNT && elements <= MOST_COUNT;
  }
  if (elements < ranks_count())
    return FAIL(DPSBP_BAD_INPUT,
                "mesh.elements: %d ranks cannot share %.0f element%s; use more elements or fewer ranks",
                ranks_count(), elements, elements == 1 ? "" : "s");
  const double need = total / ranks_count() * (double)bytes_per_node;
  const double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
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
  if (!mesh->axis[d]) return OUT_OF_MEMORY();
  mesh->unit[d] = 1;
  if (d >= mesh->dimensions) return DPSBP_OK;
  const double length = line_length(mesh->line), extent = domain[1] - domain[0];
  mesh->unit[d] = extent / elements / length;
  mesh->lift[d] = 1 / (2 * line_weight(mesh->line, 0) * mesh->unit[d]);
  /* In this form both copies of an interface node get the same bits. */
  for (int32_t e = 0; e < elements; e++)
    for (int32_t i = 0; i < n; i++)
      mesh->axis[d][e * n + i] = domain[0] + extent * ((e + line_node(mesh->line, i) / length) / elements);
  return DPSBP_OK;
}

static int32_t first_of_rank(const Mesh *mesh, int32_t rank) {
  return (int32_t)((int64_t)mesh->elements[0] * mesh->elements[1] * rank / mesh->ranks);
}

DpsbpStatus mesh_create(Mesh *mesh, const DpsbpProblem *problem, const OperatorTable *table,
                        size_t bytes_per_node) {
  int32_t nodes = 0;
  TRY(choose_nodes(problem, table, &nodes));
  TRY(check_extent(problem, nodes, bytes_per_node));
  const bool flat = problem->dimensions == 1;
  *mesh = (Mesh){.line = {table, nodes},
                 .dimensions = problem->dimensions,
                 .elements = {problem->elements[0], flat ? 1 : problem->elements[1]},
                 .nodes = {nodes, flat ? 1 : nodes},
                 .ranks = ranks_count()};
  mesh->first = first_of_rank(mesh, ranks_self());
  mesh->owned = first_of_rank(mesh, ranks_self() + 1) - mesh->first;
  TRY(lay_axis(mesh, 0, problem->domain[0]));
  return lay_axis(mesh, 1, problem->domain[1]);
}

void mesh_destroy(Mesh *mesh) {
  free(mesh->axis[0]);
  free(mesh->axis[1]);
}

int32_t mesh_neighbour(const Mesh *mesh, int32_t element, int32_t side) {
  int32_t at[2] = {element % mesh->elements[0], element / mesh->elements[0]};
  const int32_t d = side / 2, count = mesh->elements[d];
  at[d] = (at[d] + (side % 2 ? 1 : count - 1)) % count;
  return at[1] * mesh->elements[0] + at[0];
}

int32_t mesh_owner(const Mesh *mesh, int32_t element) {
  return (int32_t)((((int64_t)element + 1) * mesh->ranks - 1) /
                   ((int64_t)mesh->elements[0] * mesh->elements[1]));
}

Place mesh_face_place(const Mesh *mesh, int32_t element, int32_t side, int32_t k) {
  const int32_t end = side % 2 ? mesh->nodes[side / 2] - 1 : 0;
  return side < SOUTH ? (Place){element, end, k} : (Place){element, k, end};
}

/* This rank's elements in the same row of the mesh as `element`. */
static Span row_of(const Mesh *mesh, int32_t element) {
  const int32_t first = element - (mesh->first + element) % mesh->elements[0],
                end = first + mesh->elements[0];
  return (Span){first > 0 ? first : 0, end < mesh->owned ? end : mesh->owned};
}

size_t mesh_node_at(const Mesh *mesh, Place place) {
  const Span row = row_of(mesh, place.element);
  const int64_t lines = (int64_t)place.j * (row.end - row.first) + (place.element - row.first);
  return (size_t)row.first * mesh_element_nodes(mesh) + (size_t)(lines * mesh->nodes[0] + place.i);
}

Place mesh_place_of(const Mesh *mesh, size_t node) {
  const Span row = row_of(mesh, (int32_t)(node / mesh_element_nodes(mesh)));
  const size_t n = (size_t)mesh->nodes[0], width = (size_t)(row.end - row.first);
  const size_t within = node - (size_t)row.first * mesh_element_nodes(mesh), line = within / n;
  return (Place){row.first + (int32_t)(line % width), (int32_t)(within % n), (int32_t)(line / width)};
}

static int32_t index_along(const Mesh *mesh, Place place, int32_t d) {
  const int32_t element = mesh->first + place.element;
  return d == 0 ? element % mesh->elements[0] * mesh->nodes[0] + place.i
                : element / mesh->elements[0] * mesh->nodes[1] + place.j;
}

int64_t mesh_global_index(const Mesh *mesh, Place place) {
  return (int64_t)index_along(mesh, place, 1) * mesh->elements[0] * mesh->nodes[0] +
         index_along(mesh, place, 0);
}

void mesh_position(const Mesh *mesh, Place place, double position[2]) {
  for (int32_t d = 0; d < 2; d++) position[d] = mesh->axis[d][index_along(mesh, place, d)];
}

double mesh_weight(const Mesh *mesh, Place place) {
  const double along_x = mesh->unit[0] * line_weight(mesh->line, place.i);
  return mesh->dimensions == 1 ? along_x : along_x * (mesh->unit[1] * line_weight(mesh->line, place.j));
}

void mesh_gaps(const Mesh *mesh, int32_t direction, double *smallest, double *largest) {
  *smallest = direction < mesh->dimensions ? INFINITY : 0, *largest = 0;
  for (int32_t i = 1; i < mesh->nodes[direction]; i++) {
    const double gap = mesh->unit[direction] * (line_node(mesh->line, i) - line_node(mesh->line, i - 1));
    *smallest = fmin(*smallest, gap), *largest = fmax(*largest, gap);
  }
}
