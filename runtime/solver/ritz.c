/* Ritz values of the Jacobian, without storing a basis: the sketched Rayleigh-Ritz method of Nakatsukasa and
 * Tropp (SIAM J. Matrix Anal. Appl. 45, 2024). Each Krylov vector leaves only a short random sketch, which
 * keeps its products with the others to a few percent. The Ritz values are the roots of the monic polynomial
 * p that makes the sketch of p(J) v least. */
#include "runtime/solver/private.h"

#include <stdlib.h>

enum { SKETCH = 2048, ROOT_ITERATIONS = 200 };

/* The basis is the powers of J / radius + SHIFT, which centres the spectrum and keeps them apart for longer.
 */
static const double SHIFT = 0.4;

/* A vector with less than this fraction that is new ends the basis. */
static const double DEPENDENT = 1e-8;

/* Each value goes into one sum, with a random sign. The norm is that of H, in which the scheme is nearly
 * normal. */
static void sketch_element(const DpsbpSolver *solver, int32_t element, const double *factors, int64_t *sums) {
  const Layout *layout = &solver->layout;
  const Mesh *mesh = &solver->mesh;
  const double *row = solver->arrays[1] + layout_offset(layout, (Place){.element = element}),
               *roots = solver->root_weights;
  uint64_t key =
      (uint64_t)mesh_element_number(mesh, element) * (uint64_t)layout->rows * (uint64_t)layout->fields;
  for (int32_t j = 0; j < layout->rows; j++, row += layout->chunks * (ptrdiff_t)layout->cell)
    for (ptrdiff_t c = 0; c < layout->fields; c++) {
      const double factor = factors[c] * roots[j % mesh->nodes[1]] * roots[j / mesh->nodes[1]];
      uint64_t random = scramble(~key++);
      for (int32_t i = 0; i < mesh->nodes[0]; i++, random = random * 0xd1342543de82ef95U + 1) {
        const int64_t value = (int64_t)(factor * roots[i] * row[layout->columns[i] + c * layout->lanes]);
        sums[(random >> 40) % SKETCH] += value * (1 - 2 * (int64_t)(random >> 63));
      }
    }
}

/* Of arrays[1]. The sums are integers, so that threads and ranks change no bit. False if it has no size. */
static bool sketch(const DpsbpSolver *solver, const double *scales, double *out) {
  const DpsbpInfo *info = &solver->info;
  const double norm = solver_norm(solver, solver->arrays[1], scales);
  const double unit =
      0x1p58 / fmax(16, (double)mesh_total_nodes(&solver->mesh) * info->fields / SKETCH) / norm;
  double factors[MOST_FIELDS] = {0};
  int64_t sums[SKETCH] = {0};
  bool sound = isnormal(norm);
  for (int32_t c = 0; c < info->fields; c++) sound &= isfinite(factors[c] = unit / scales[c]) != 0;
  if (!sound) return false;
#pragma omp parallel for num_threads(info->problem.threads) schedule(static) reduction(+ : sums)
  for (int32_t e = 0; e < solver->mesh.owned; e++) sketch_element(solver, e, factors, sums);
  ranks_sum_integers(sums, SKETCH);
  for (int k = 0; k < SKETCH; k++) out[k] = (double)sums[k] / unit;
  return true;
}

static double dot(const double *a, const double *b) {
  double sum = 0;
  for (int k = 0; k < SKETCH; k++) sum += a[k] * b[k];
  return sum;
}

/* Makes q[k] orthonormal to those before it, and r its coordinates. False if it depends on them. */
static bool orthogonalise(double (*q)[SKETCH], int32_t k, double *r) {
  const double length = sqrt(dot(q[k], q[k]));
  for (int32_t j = 0; j < k; j++) {
    r[j] = dot(q[j], q[k]);
    for (int i = 0; i < SKETCH; i++) q[k][i] -= r[j] * q[j][i];
  }
  r[k] = sqrt(dot(q[k], q[k]));
  if (!(r[k] > DEPENDENT * length)) return false;
  for (int i = 0; i < SKETCH; i++) q[k][i] /= r[k];
  return true;
}

/* Of z^degree - sum of c[k] z^k, by the method of Durand and Kerner. */
static void find_roots(const double *c, int32_t degree, double complex *roots) {
  for (int32_t k = 0; k < degree; k++) roots[k] = 1.2 * cexp(I * (2 * M_PI * k / degree + 0.3));
  double change = 1;
  for (int iteration = 0; iteration < ROOT_ITERATIONS && change > 1e-6; iteration++) {
    change = 0;
    for (int32_t k = 0; k < degree; k++) {
      double complex value = 1, slope = 1;
      for (int32_t j = degree - 1; j >= 0; j--)
        value = value * roots[k] - c[j], slope *= j == k ? 1 : roots[k] - roots[j];
      roots[k] -= value / slope;
      change = fmax(change, cabs(value / slope));
    }
  }
}

DpsbpStatus solver_ritz_values(DpsbpSolver *solver, const double *scales, double radius, int32_t most,
                               double complex *values, int32_t *count) {
  double(*q)[SKETCH] = malloc((size_t)(most + 1) * sizeof *q),
  r[MOST_RITZ_VALUES + 1][MOST_RITZ_VALUES + 1] = {{0}};
  const DpsbpStatus status = ranks_agree(q ? DPSBP_OK : OUT_OF_MEMORY());
  int32_t degree = 0;
  for (; status == DPSBP_OK && q && sketch(solver, scales, q[degree]) &&
         orthogonalise(q, degree, r[degree]) && degree < most;
       degree++)
    solver_multiply(solver, true, 1 / (SHIFT * radius));
  free(q);
  for (int32_t k = 0; k <= degree; k++)
    for (int32_t j = 0; j <= k; j++) r[k][j] *= pow(SHIFT, k); /* each product came out over SHIFT */
  double *c = r[degree];
  for (int32_t k = degree - 1; k >= 0; k--) {
    for (int32_t j = k + 1; j < degree; j++) c[k] -= r[j][k] * c[j];
    c[k] /= r[k][k];
  }
  find_roots(c, degree, values);
  for (int32_t k = 0; k < degree; k++) values[k] = (values[k] - SHIFT) * radius;
  *count = degree;
  return status;
}
