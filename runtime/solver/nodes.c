/* This rank's nodes, and their places in the whole mesh. */
#include "runtime/solver/private.h"

#include <string.h>

int64_t dpsbp_solver_node_index(const DpsbpSolver *solver, size_t node) {
  return mesh_global_index(&solver->mesh, mesh_place_of(&solver->mesh, node));
}

void dpsbp_solver_node_position(const DpsbpSolver *solver, size_t node, double position[2]) {
  double all[MOST_DIMENSIONS];
  mesh_position(&solver->mesh, mesh_place_of(&solver->mesh, node), all);
  position[0] = all[0], position[1] = all[1];
}

void solver_name_place(const DpsbpSolver *solver, Place place, Text *text) {
  double position[MOST_DIMENSIONS];
  mesh_position(&solver->mesh, place, position);
  for (int32_t d = 0; d < solver->mesh.dimensions; d++) {
    const double digits = ceil(log10(fabs(position[d]) / solver->mesh.smallest_gap[d] + 1)) + 2;
    text_printf(text, "%s%c = %.*g", d ? ", " : "", "xyz"[d], (int)fmin(17, fmax(6, digits)), position[d]);
  }
}

double dpsbp_solver_node_weight(const DpsbpSolver *solver, size_t node) {
  return mesh_weight(&solver->mesh, mesh_place_of(&solver->mesh, node));
}

/* The first of this rank's nodes whose index in the whole mesh is at least `index`. */
static size_t first_node_from(const DpsbpSolver *solver, int64_t index) {
  size_t low = 0, high = solver->info.nodes;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (dpsbp_solver_node_index(solver, middle) < index)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* Between this rank's grid function and a piece of the whole mesh. A line along x is contiguous in both, as
 * far as this rank's elements go. */
static void copy_piece(const DpsbpSolver *solver, int64_t first, size_t count, const double *from, double *to,
                       bool outward) {
  const size_t end = first_node_from(solver, first + (int64_t)count);
  for (size_t node = first_node_from(solver, first), length = 0; node < end; node += length) {
    const Place place = mesh_place_of(&solver->mesh, node);
    const size_t index = (size_t)(mesh_global_index(&solver->mesh, place) - first);
    length = mesh_line_left(&solver->mesh, place);
    if (length > end - node) length = end - node;
    memcpy(to + (outward ? index : node), from + (outward ? node : index), length * sizeof *to);
  }
}

void solver_gather(const DpsbpSolver *solver, const double *values, int64_t first, size_t count,
                   double *out) {
  memset(out, 0, count * sizeof *out);
  copy_piece(solver, first, count, values, out, true);
  ranks_merge(out, count);
}

void solver_gather_line(const DpsbpSolver *solver, const double *values, int32_t direction,
                        const int64_t through[MOST_DIMENSIONS], double *out) {
  const Mesh *mesh = &solver->mesh;
  const int64_t count = mesh_axis_nodes(mesh, direction);
  for (int64_t i = 0; i < count; i++) {
    Place place = {0};
    for (int32_t d = MOST_DIMENSIONS - 1; d >= 0; d--) {
      const int32_t index = (int32_t)(d == direction ? i : through[d]);
      place.element = place.element * mesh->elements[d] + index / mesh->nodes[d];
      place.at[d] = index % mesh->nodes[d];
    }
    place.element = partition_find(&mesh->partition, place.element);
    out[i] = place.element >= 0 ? values[mesh_node_at(mesh, place)] : 0;
  }
  ranks_merge(out, (size_t)count);
}

void solver_scatter(const DpsbpSolver *solver, double *in, int64_t first, size_t count, double *values) {
  ranks_broadcast(in, count * sizeof *in);
  copy_piece(solver, first, count, in, values, false);
}
