/* The scheme linearised at the present state, through its tangent. */
#include "runtime/solver/private.h"

DpsbpStatus solver_linearise(DpsbpSolver *solver, int32_t arrays) {
  TRY(solver_ready(solver));
  TRY(workers_ensure(solver, OF_TANGENT));
  TRY(solver_ensure_arrays(solver, 1 + arrays));
  solver_exchange(solver);
  return DPSBP_OK;
}

DpsbpStatus dpsbp_solver_tangent(DpsbpSolver *solver, const double *direction, double *product) {
  TRY(solver_linearise(solver, 2));
  layout_import(&solver->layout, direction, solver->arrays[1]);
  solver_apply(solver, OF_TANGENT, solver->arrays[1], 1, solver->arrays[2]);
  layout_export(&solver->layout, solver->arrays[2], product);
  return DPSBP_OK;
}

DpsbpStatus dpsbp_solver_advance_tangent(DpsbpSolver *solver, double *v, double dt, int64_t steps) {
  if (!solver->tangent_method) {
    const DpsbpStatus status = ranks_agree(method_create("ssprk54", &solver->tangent_method));
    if (status != DPSBP_OK) method_destroy(solver->tangent_method), solver->tangent_method = NULL;
    TRY(status);
  }
  return solver_advance_tangent(solver, &solver->tangent_method->schedules[SCHEDULE_BARE], v, dt, steps);
}

DpsbpStatus solver_advance_tangent(DpsbpSolver *solver, const Schedule *schedule, double *v, double dt,
                                   int64_t steps) {
  const Step step = {schedule, OF_TANGENT, solver->arrays + 1, 0, dt};
  TRY(solver_linearise(solver, step.schedule->arrays));
  layout_import(&solver->layout, v, solver->arrays[1]);
  solver_survey(solver, OF_TANGENT, solver->arrays[1]);
  for (int64_t k = 0; k < steps; k++) {
    TRY(step_run(solver, &step, 0, step.schedule->stage_count, false));
    step_accept(&step);
  }
  layout_export(&solver->layout, solver->arrays[1], v);
  return DPSBP_OK;
}

/* The same noise on any number of ranks. */
void solver_fill_with_noise(const DpsbpSolver *solver, const double *scales) {
  double *array = solver->arrays[1];
  const Layout *layout = &solver->layout;
  const Mesh *mesh = &solver->mesh;
#pragma omp parallel for num_threads(solver->info.problem.threads) schedule(static)
  for (int32_t e = 0; e < mesh->owned; e++) {
    uint64_t key =
        (uint64_t)mesh_element_number(mesh, e) * mesh_element_nodes(mesh) * (uint64_t)layout->fields;
    double *row = array + layout_offset(layout, (Place){.element = e});
    for (int32_t j = 0; j < layout->rows; j++, row += layout->chunks * (ptrdiff_t)layout->cell)
      for (int32_t i = 0; i < mesh->nodes[0]; i++)
        for (ptrdiff_t c = 0; c < layout->fields; c++)
          row[layout->columns[i] + c * layout->lanes] =
              scales[c] * ((double)(int64_t)scramble(key++) * 0x1p-63);
  }
  layout_fill_lanes(layout, array);
}

/* A maximum is exact in any order, so threads and ranks change no bit. */
double solver_norm(const DpsbpSolver *solver, const double *array, const double *scales) {
  const size_t cell = solver->layout.cell, size = solver->layout.mesh_size;
  double largest[MOST_FIELDS * MOST_LANES] = {0}, norm = 0;
#pragma omp parallel for num_threads(solver->info.problem.threads) schedule(static) reduction(max : largest)
  for (size_t at = 0; at < size; at += cell) {
#pragma omp simd
    for (size_t k = 0; k < cell; k++)
      largest[k] = fabs(array[at + k]) > largest[k] ? fabs(array[at + k]) : largest[k];
  }
  for (size_t k = 0; k < cell; k++) norm = fmax(norm, largest[k] / scales[k / (size_t)solver->layout.lanes]);
  return ranks_max(norm);
}

void solver_multiply(DpsbpSolver *solver, bool shifted, double factor) {
  double *in = solver->arrays[1], *out = solver->arrays[2];
  solver_update(solver, OF_TANGENT, in, (Update){out, shifted ? in : NULL, in, 0, factor});
  solver->arrays[1] = out, solver->arrays[2] = in;
}

static double norm_after(DpsbpSolver *solver, const double *scales, double factor, int products) {
  for (int k = 0; k < products; k++) solver_multiply(solver, false, factor);
  return solver_norm(solver, solver->arrays[1], scales);
}

double solver_power_iteration(DpsbpSolver *solver, const double *scales, int first, int averaged) {
  solver_fill_with_noise(solver, scales);
  /* Two products, since one may only carry the noise from a field to another of other units. */
  const double guess = sqrt(norm_after(solver, scales, 1, 2));
  if (!isnormal(guess)) return guess;
  const double before = norm_after(solver, scales, 1 / guess, first - 2);
  return before > 0 ? guess * pow(norm_after(solver, scales, 1 / guess, averaged) / before, 1.0 / averaged)
                    : 0;
}

DpsbpStatus dpsbp_solver_spectral_radius(DpsbpSolver *solver, double *radius) {
  TRY(solver_linearise(solver, 2));
  const Findings findings = solver_inspect(solver, solver->arrays[0]);
  double scales[MOST_FIELDS];
  solver_scales(solver, &findings, scales);
  *radius = solver_power_iteration(solver, scales, 18, 8);
  return DPSBP_OK;
}
