/* The scheme linearised at the present state, through its tangent kernel. */
#include "runtime/solver/solver.h"

#include <math.h>

/* The growth is averaged over the last iterations; those before only let the fastest modes take over. */
enum { POWER_ITERATIONS = 26, AVERAGED = 8 };

static DpsbpStatus linearise(DpsbpSolver *solver) {
  TRY(solver_require_start(solver));
  Engine *engine = &solver->tangent;
  if (!engine->pass && !engine->plain) {
    const Pass *pass = solver->kernel ? solver->kernel->tangent : NULL;
    const DpsbpStatus status = ranks_agree(engine_create(solver, pass, solver->scheme->tangent, engine));
    if (status != DPSBP_OK) engine_destroy(solver, engine);
    TRY(status);
  }
  solver_exchange(solver);
  return DPSBP_OK;
}

/* scratch[1] = factor J scratch[0] */
static void multiply(const DpsbpSolver *solver, double factor) {
  Stage stage = stage_of(solver, solver->scratch[0], solver->scratch[1]);
  stage.step = factor;
  stage_prepare(solver, &solver->tangent, stage.in);
  stage_run(solver, &solver->tangent, &stage, 1);
}

DpsbpStatus dpsbp_solver_tangent(DpsbpSolver *solver, const double *direction, double *product) {
  TRY(linearise(solver));
  layout_import(&solver->layout, direction, solver->scratch[0]);
  multiply(solver, 1);
  layout_export(&solver->layout, solver->scratch[1], product);
  return DPSBP_OK;
}

DpsbpStatus dpsbp_solver_advance_tangent(DpsbpSolver *solver, double *v, double dt, int64_t steps) {
  TRY(linearise(solver));
  TRY(solver_ensure(solver, &solver->scratch[2]));
  layout_import(&solver->layout, v, solver->scratch[0]);
  stage_prepare(solver, &solver->tangent, solver->scratch[0]);
  const Step step = {
      &solver->tangent, {&solver->scratch[0], &solver->scratch[1], &solver->scratch[2]}, 0, dt};
  for (int64_t k = 0; k < steps; k++) stepper_step(solver, &step, NULL);
  layout_export(&solver->layout, solver->scratch[0], v);
  return DPSBP_OK;
}

/* A number in [-1, 1) that depends on its key alone: the finaliser of SplitMix64. */
static double scatter_key(uint64_t key) {
  key = (key + 1) * 0x9e3779b97f4a7c15U;
  key = (key ^ key >> 30) * 0xbf58476d1ce4e5b9U;
  key = (key ^ key >> 27) * 0x94d049bb133111ebU;
  return (double)((key ^ key >> 31) >> 11) * 0x1p-52 - 1;
}

/* The same noise on any number of ranks. */
static void fill_with_noise(const DpsbpSolver *solver, double *array) {
  const Layout *layout = &solver->layout;
  const Mesh *mesh = &solver->mesh;
  uint64_t key = (uint64_t)mesh->first * mesh_element_nodes(mesh) * (uint64_t)layout->fields;
  for (int32_t e = 0; e < mesh->owned; e++)
    for (int32_t j = 0; j < mesh->nodes[1]; j++)
      for (int32_t i = 0; i < mesh->nodes[0]; i++) {
        double *node = array + layout_offset(layout, (Place){e, i, j});
        for (ptrdiff_t c = 0; c < layout->fields; c++) node[c * layout->lanes] = scatter_key(key++);
      }
  layout_fill_lanes(layout, array);
}

/* The maximum norm is exact in any order, so threads and ranks change no bit of an automatic step. */
static double maximum_norm(const DpsbpSolver *solver, const double *array) {
  double norm = 0;
#pragma omp simd reduction(max : norm)
  for (size_t k = 0; k < solver->layout.mesh_size; k++) norm = fabs(array[k]) > norm ? fabs(array[k]) : norm;
  return ranks_max(norm);
}

DpsbpStatus dpsbp_solver_spectral_radius(DpsbpSolver *solver, double *radius) {
  TRY(linearise(solver));
  fill_with_noise(solver, solver->scratch[0]);
  double growth = 1, log_growth = 0;
  for (int k = 0; k < POWER_ITERATIONS && growth > 0; k++) {
    multiply(solver, 1 / growth);
    growth = maximum_norm(solver, solver->scratch[1]);
    if (k >= POWER_ITERATIONS - AVERAGED) log_growth += log(growth);
    double *product = solver->scratch[1];
    solver->scratch[1] = solver->scratch[0];
    solver->scratch[0] = product;
  }
  *radius = growth > 0 ? exp(log_growth / AVERAGED) : 0;
  return DPSBP_OK;
}
