/* The shape of a state, in any dimension: its axes and the names of its fields. */
#include "runtime/solver/private.h"

int32_t dpsbp_solver_dimensions(const DpsbpSolver *solver) { return solver->mesh.dimensions; }

int64_t dpsbp_solver_axis_nodes(const DpsbpSolver *solver, int32_t direction) {
  const Mesh *mesh = &solver->mesh;
  if (direction < 0 || direction >= mesh->dimensions) return 0;
  return mesh_axis_nodes(mesh, direction);
}

void dpsbp_solver_axis(const DpsbpSolver *solver, int32_t direction, double *coordinates, double *weights) {
  const Mesh *mesh = &solver->mesh;
  const int64_t count = dpsbp_solver_axis_nodes(solver, direction);
  for (int64_t i = 0; i < count; i++) {
    coordinates[i] = mesh->axis[direction][i];
    weights[i] = mesh->weights[direction][i % mesh->nodes[direction]];
  }
}

const char *dpsbp_solver_field_name(const DpsbpSolver *solver, int32_t k) {
  return k >= 0 && k < solver->info.fields ? solver->info.field_names[k] : NULL;
}

const char *dpsbp_solver_derived_name(const DpsbpSolver *solver, int32_t k) {
  return k >= 0 && k < solver->info.derived ? solver->info.derived_names[k] : NULL;
}
