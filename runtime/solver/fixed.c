/* The fixed fields and the coordinates. Each is one field of an array of the layout, so that a kernel finds
 * it at the state's offsets. */
#include "runtime/solver/private.h"

#include <stdlib.h>

static double *array_of(const DpsbpSolver *solver, int32_t k) {
  return solver->fixed_arrays[k / solver->info.fields];
}

static double signature_of(const DpsbpSolver *solver, int32_t k) {
  const Mesh *mesh = &solver->mesh;
  double sum = 0;
  for (int32_t e = 0; e < mesh->owned; e++) {
    uint64_t key = (uint64_t)mesh_element_number(mesh, e) * mesh_element_nodes(mesh);
    const double *row = solver->fixed[k] + layout_offset(&solver->layout, (Place){.element = e});
    for (int32_t j = 0; j < solver->layout.rows;
         j++, row += solver->layout.chunks * (ptrdiff_t)solver->layout.cell)
      for (int32_t i = 0; i < mesh->nodes[0]; i++)
        sum += signature_term(key++, row[solver->layout.columns[i]]);
  }
  return ranks_sum(sum);
}

void solver_set_fixed(DpsbpSolver *solver, int32_t k, const double *values) {
  layout_import_field(&solver->layout, values, k % solver->info.fields, array_of(solver, k));
  halo_begin(solver->halo, array_of(solver, k));
  halo_end(solver->halo, array_of(solver, k));
  solver->signatures.fixed[k] = signature_of(solver, k);
}

DpsbpStatus fixed_create(DpsbpSolver *solver) {
  const EquationSpec *spec = solver->equation.spec;
  double *values = NULL;
  for (int32_t k = 0; k < spec->fixed; k++) {
    TRY(solver_ensure_array(solver, &solver->fixed_arrays[k / spec->fields]));
    solver->fixed[k] = array_of(solver, k) + (ptrdiff_t)(k % spec->fields) * solver->layout.lanes;
    if (k < spec->first_coordinate) continue;
    TRY(solver_allocate(solver, 1, &values));
    for (size_t node = 0; node < solver->info.nodes; node++) {
      const int32_t d = k - spec->first_coordinate;
      values[node] =
          solver->mesh.axis[d][mesh_axis_index(&solver->mesh, mesh_place_of(&solver->mesh, node), d)];
    }
    solver_set_fixed(solver, k, values);
    free(values);
  }
  return DPSBP_OK;
}

void solver_take_sample(DpsbpSolver *solver) {
  const EquationSpec *spec = solver->equation.spec;
  const Mesh *mesh = &solver->mesh;
  const int32_t element =
      partition_find(&mesh->partition, mesh->elements[0] * mesh->elements[1] * mesh->elements[2] / 2);
  const Place place = {element, {mesh->nodes[0] / 2, mesh->nodes[1] / 2, mesh->nodes[2] / 2}};
  const bool here = element >= 0;
  const ptrdiff_t offset = here ? layout_offset(&solver->layout, place) : 0;
  double *sample = solver->parameters + PARAMETER_SAMPLE;
  for (ptrdiff_t k = 0; k < spec->fields + spec->fixed; k++) {
    const double *field =
        k < spec->fields ? solver->arrays[0] + k * solver->layout.lanes : solver->fixed[k - spec->fields];
    sample[k] = here ? field[offset] : -INFINITY;
  }
  ranks_max_each(sample, (size_t)spec->fields + (size_t)spec->fixed);
}

const Signatures *solver_signatures(const DpsbpSolver *solver) { return &solver->signatures; }
