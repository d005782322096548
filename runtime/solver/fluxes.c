/* The finite-volume form of a 1D scheme. Inside an element, the flux between nodes i and i + 1 sums over all
 * pairs l <= i < m:
 *
 *   central and residual   2 (H D)_lm f(q_l, q_m), with the equation's two-point fluxes f
 *   upwind                 -volume (max speed) (H Ds)_lm (z_m - z_l)
 *
 * An interface is one such pair, with 2 H D = 1 and H Ds = 1/2. */
#include "runtime/solver/private.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  const DpsbpSolver *solver;
  size_t fields, points; /* of the whole mesh */
  const double *state;
  const double *upwinding; /* for each field, grid functions of its speed and its z */
  double *fluxes;
  Bytecode *pair_flux;
  void *registers;
} Form;

typedef struct {
  size_t left, right; /* nodes */
  double central, upwind;
} Pair;

static const double *speed_of(const Form *form, size_t field) {
  return form->upwinding + 2 * field * form->solver->info.nodes;
}

/* Adds a pair's share to the flux points [first, end), where `speeds` has one for each field. */
static void add_pair(const Form *form, Pair pair, const double *speeds, size_t first, size_t end) {
  const size_t fields = form->fields, nodes = form->solver->info.nodes;
  double q[2 * MOST_FIELDS][BYTECODE_PADDING] = {{0}}, out[2 * MOST_FIELDS][BYTECODE_PADDING];
  double parts[FLUX_PARTS * MOST_FIELDS] = {0};
  for (size_t c = 0; c < fields; c++)
    q[c][0] = form->state[c * nodes + pair.left], q[fields + c][0] = form->state[c * nodes + pair.right];
  bytecode_run(form->pair_flux, form->registers, 1, (double *)q, BYTECODE_PADDING, (double *)out,
               BYTECODE_PADDING);
  for (size_t k = 0; k < FLUX_UPWIND * fields; k++) parts[k] = pair.central * out[k][0];
  for (size_t c = 0; c < fields; c++) {
    const double *z = speed_of(form, c) + nodes;
    parts[FLUX_UPWIND * fields + c] = -pair.upwind * speeds[c] * (z[pair.right] - z[pair.left]);
  }
  for (size_t k = 0; k < FLUX_PARTS * fields; k++)
    for (size_t point = first; point < end; point++) form->fluxes[k * form->points + point] += parts[k];
}

static void add_element(const Form *form, size_t element) {
  const Line line = form->solver->mesh.line;
  const size_t n = (size_t)line.nodes, node = element * n, point = element * (n + 1);
  double speeds[MOST_FIELDS] = {0};
  for (size_t c = 0; c < form->fields; c++)
    for (size_t i = 0; i < n; i++) speeds[c] = fmax(speeds[c], speed_of(form, c)[node + i]);
  for (int32_t l = 0; l < line.nodes; l++)
    for (int32_t m = l + 1; m < line_span(line, l).end; m++) {
      const double h = line_weight(line, l);
      const Pair pair = {node + (size_t)l, node + (size_t)m, 2 * h * line_entry(line, MATRIX_D, l, m),
                         form->solver->info.problem.volume * h * line_entry(line, MATRIX_DS, l, m)};
      add_pair(form, pair, speeds, point + (size_t)l + 1, point + (size_t)m + 1);
    }
}

static void add_interface_after(const Form *form, size_t element) {
  const Mesh *mesh = &form->solver->mesh;
  const size_t n = (size_t)mesh->nodes[0],
               next = (size_t)mesh_neighbour(mesh, (int32_t)element, EAST).element;
  const Pair pair = {element * n + n - 1, next * n, 1, form->solver->info.problem.interface / 2};
  double speeds[MOST_FIELDS] = {0};
  for (size_t c = 0; c < form->fields; c++)
    speeds[c] = fmax(speed_of(form, c)[pair.left], speed_of(form, c)[pair.right]);
  add_pair(form, pair, speeds, element * (n + 1) + n, (element + 1) * (n + 1));
  add_pair(form, pair, speeds, next * (n + 1), next * (n + 1) + 1);
}

static DpsbpStatus add_all(Form *form, double *values) {
  const DpsbpSolver *solver = form->solver;
  Graph *graph = solver->equation.spec->graph;
  List inputs = {0};
  for (size_t k = 0; k < 2 * form->fields; k++)
    list_add(graph, &inputs,
             graph_intern(
                 graph, (Node){OP_INPUT, .index = (int32_t)(k % form->fields), .across = k >= form->fields}));
  TRY(bytecode_compile(graph, &inputs, &solver->scheme->pair_flux, MATH_LIBM, &form->pair_flux));
  form->registers = bytecode_allocate_registers(form->pair_flux);
  if (!form->registers) return OUT_OF_MEMORY();
  bytecode_prepare(form->pair_flux, form->registers, solver->parameters);
  double *upwinding = values + form->fields * solver->info.nodes;
  layout_export(&solver->layout, solver->arrays[0], values);
  TRY(solver_evaluate(solver, solver->arrays[0], &solver->scheme->upwinding, upwinding));
  form->state = values, form->upwinding = upwinding;
  memset(form->fluxes, 0, FLUX_PARTS * form->fields * form->points * sizeof *form->fluxes);
  for (size_t element = 0; element < (size_t)solver->mesh.owned; element++) {
    add_element(form, element);
    add_interface_after(form, element);
  }
  return DPSBP_OK;
}

DpsbpStatus solver_finite_volume_fluxes(DpsbpSolver *solver, double *fluxes) {
  TRY(solver_require_start(solver));
  if (solver->scheme->pair_flux.count == 0)
    return FAIL(DPSBP_BAD_INPUT,
                "%s has no finite-volume form; that takes a 1D equation whose spec has pair_flux",
                solver->equation.spec->name);
  if (!solver_is_periodic(solver) || solver->equation.spec->fixed > 0)
    return FAIL(DPSBP_BAD_INPUT, "finite-volume fluxes need a periodic mesh and no fixed fields; remove the "
                                 "case's boundary and fixed, or leave the fluxes out");
  if (ranks_count() > 1)
    return FAIL(DPSBP_BAD_INPUT,
                "finite-volume fluxes cannot be computed on several ranks; run without mpirun");
  Form form = {solver, (size_t)solver->info.fields, solver->info.nodes + (size_t)solver->mesh.owned,
               .fluxes = fluxes};
  double *values = NULL;
  TRY(solver_allocate(solver, 3 * form.fields, &values));
  const DpsbpStatus status = add_all(&form, values);
  bytecode_destroy(form.pair_flux);
  free(form.registers), free(values);
  return status;
}
