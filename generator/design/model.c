#include "generator/design/model.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_NODES = 2 * MOST_ROWS + 1, TAIL = 40 };

/* Polynomials that are orthonormal on the first r nodes, with their values on all that those rows reach. */
typedef struct {
  int32_t r, nodes;
  double x[MOST_NODES];
  double u[MOST_ROWS][MOST_NODES], slope[MOST_ROWS][MOST_NODES];
} Basis;

double model_gap(const Model *model, const double *parameters, int32_t i) {
  return i < model->gap_count ? parameters[i] : 1;
}

static void find_basis(const Model *model, const double *parameters, Basis *basis) {
  const int32_t r = basis->r = model->rows, n = basis->nodes = 2 * r + 1;
  basis->x[0] = -0.5 * r;
  for (int32_t i = 1; i < n; i++) basis->x[i] = basis->x[i - 1] + model_gap(model, parameters, i - 1);
  for (int32_t q = 0; q < r; q++) {
    double *u = basis->u[q], *slope = basis->slope[q];
    for (int32_t i = 0; i < n; i++) {
      u[i] = q ? basis->x[i] * basis->u[q - 1][i] : 1;
      slope[i] = q ? basis->x[i] * basis->slope[q - 1][i] + basis->u[q - 1][i] : 0;
    }
    for (int32_t l = q - 1; l >= 0; l--) {
      const double along = cblas_ddot(r, u, 1, basis->u[l], 1);
      cblas_daxpy(n, -along, basis->u[l], 1, u, 1);
      cblas_daxpy(n, -along, basis->slope[l], 1, slope, 1);
    }
    const double norm = cblas_dnrm2(r, u, 1);
    cblas_dscal(n, 1 / norm, u, 1);
    cblas_dscal(n, 1 / norm, slope, 1);
  }
}

/* What A U(q) must be for D to differentiate U(q), were the skew part of Q+ its Toeplitz value plus A. */
static void accuracy_demand(const Model *model, const Basis *basis, const double *h, int32_t q,
                            double *demand) {
  for (int32_t i = 0; i < basis->r; i++) {
    demand[i] = h[i] * basis->slope[q][i] + (i == 0 ? basis->u[q][0] / 2 : 0);
    for (int32_t j = 0; j < basis->nodes; j++)
      demand[i] -= interior_skew(&model->interior, j - i) * basis->u[q][j];
  }
}

/* A is skew only if U(i)' A U(j) + U(j)' A U(i) = 0. That is linear in h, through (U(i) U(j))' alone, which
 * has degree i + j - 1: so each pair gives one more component of h. */
static void find_weights(const Model *model, const Basis *basis, const double *parameters, double *h) {
  const int32_t r = model->rows, fixed = r - (model->skew - model->weights);
  for (int32_t l = 0; l < r; l++) h[l] = 0;
  for (int32_t q = 0; q < fixed; q++) {
    const int32_t i = (q + 1) / 2, j = q + 1 - i;
    double of_i[MOST_ROWS], of_j[MOST_ROWS], misfit = 0, rate = 0;
    accuracy_demand(model, basis, h, i, of_i);
    accuracy_demand(model, basis, h, j, of_j);
    for (int32_t l = 0; l < r; l++) {
      misfit += basis->u[i][l] * of_j[l] + basis->u[j][l] * of_i[l];
      rate += basis->u[q][l] * (basis->u[i][l] * basis->slope[j][l] + basis->u[j][l] * basis->slope[i][l]);
    }
    cblas_daxpy(r, -misfit / rate, basis->u[q], 1, h, 1);
  }
  for (int32_t q = fixed; q < r; q++)
    cblas_daxpy(r, parameters[model->weights + q - fixed], basis->u[q], 1, h, 1);
}

/* The corner of the skew part of Q+. */
static void set_skew(const Model *model, const Basis *basis, const double *parameters, double *closure) {
  const int32_t r = model->rows, k = model->interior.k;
  const double *free_entry = parameters + model->skew;
  for (int32_t i = 0; i < r; i++)
    for (int32_t j = 0; j < r; j++) closure[i * r + j] = interior_skew(&model->interior, j - i);
  for (int32_t j = 0; j < r; j++) {
    double demand[MOST_ROWS] = {0}, column[MOST_ROWS] = {0};
    if (j < k) accuracy_demand(model, basis, closure + r * r, j, demand);
    for (int32_t i = j + 1; i < r; i++)
      cblas_daxpy(r, j < k ? cblas_ddot(r, basis->u[i], 1, demand, 1) : *free_entry++, basis->u[i], 1, column,
                  1);
    for (int32_t i = 0; i < r; i++)
      for (int32_t l = 0; l < r; l++)
        closure[i * r + l] += column[i] * basis->u[j][l] - basis->u[j][i] * column[l];
  }
}

/* The corner of M is its Toeplitz value plus L (Y - I) L', so Y >= 0 is all that A.4 asks of one end. Y keeps
 * a floor: a little against rounding, and half where the corner is coupled to the interior, for the other
 * end. */
static void find_middle(const Model *model, const double *parameters, Square m) {
  const int32_t r = model->rows, c = r - model->interior.k;
  const double *free_entry = parameters + model->damping;
  Square z = {{0}}, lz = {{0}};
  double share[MOST_ROWS];
  for (int32_t i = 0; i < c; i++) {
    share[i] = i > c - model->diagonals ? 0.5 : 0.999;
    for (int32_t j = 0; j <= i; j++) z[i][j] = *free_entry++ + (i == j ? sqrt(share[i]) : 0);
  }
  for (int32_t i = 0; i < c; i++)
    for (int32_t j = 0; j <= i; j++) lz[i][j] = cblas_ddot(c, model->spare[i], 1, &z[0][j], MOST_ROWS);
  for (int32_t i = 0; i < r; i++)
    for (int32_t j = 0; j < r; j++) {
      m[i][j] = abs(i - j) < model->diagonals ? model->m[abs(i - j)] : 0;
      for (int32_t l = 0; l < c; l++)
        m[i][j] += lz[i][l] * lz[j][l] - share[l] * model->spare[i][l] * model->spare[j][l];
    }
}

/* Adds the corner of S/2 = -Delta' M Delta / 2, where Delta is k! times the divided differences. */
static void add_damping(const Model *model, const Basis *basis, const double *parameters, double *closure) {
  const int32_t r = model->rows, k = model->interior.k;
  Square m, delta = {{0}}, product;
  find_middle(model, parameters, m);
  for (int32_t i = 0; i < r; i++)
    for (int32_t j = i; j <= i + k && j < r; j++) {
      delta[i][j] = 1;
      for (int32_t l = i, factor = 1; l <= i + k; l++)
        if (l != j) delta[i][j] *= factor++ / (basis->x[j] - basis->x[l]);
    }
  cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, r, r, r, 1, *m, MOST_ROWS, *delta, MOST_ROWS, 0,
              *product, MOST_ROWS);
  cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, r, r, r, -0.5, *delta, MOST_ROWS, *product, MOST_ROWS,
              1, closure, r);
}

void model_closure(const Model *model, const double *parameters, double *closure) {
  Basis basis;
  find_basis(model, parameters, &basis);
  find_weights(model, &basis, parameters, closure + model->rows * model->rows);
  set_skew(model, &basis, parameters, closure);
  if (model->diagonals) add_damping(model, &basis, parameters, closure);
}

/* L L' is the Schur complement of the corner in a long Toeplitz M. If a given stencil makes that indefinite,
 * L stays zero, and verification has the last word. */
static void find_spare(Model *model) {
  const int32_t c = model->rows - model->interior.k, n = c + TAIL;
  double a[MOST_ROWS + TAIL][MOST_ROWS + TAIL] = {{0}};
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j < n; j++) a[i][j] = abs(i - j) < model->diagonals ? model->m[abs(i - j)] : 0;
  for (int32_t l = n - 1; l >= c; l--) {
    if (!(a[l][l] > 0)) return;
    for (int32_t i = 0; i < l; i++) cblas_daxpy(l, -a[i][l] / a[l][l], a[l], 1, a[i], 1);
  }
  if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', c, *a, MOST_ROWS + TAIL) != 0) return;
  for (int32_t i = 0; i < c; i++) cblas_dcopy(i + 1, a[i], 1, model->spare[i], 1);
}

Model model_of(const OperatorSpec *spec, int32_t rows) {
  Model model = {.interior = interior_of(spec), .rows = rows, .gap_count = spec->gap_count};
  const int32_t c = rows - model.interior.k;
  model.weights = spec->gap_count;
  model.skew = model.weights + rows - 2 * spec_boundary_order(spec);
  model.count = model.damping = model.skew + c * (c - 1) / 2;
  if (spec->family == FAMILY_CENTRAL) return model;
  model.count += c * (c + 1) / 2;
  model.diagonals = interior_damping(&model.interior, model.m);
  find_spare(&model);
  return model;
}

/* D- = H^-1 (B/2 - Q+'). A search may stray to weights that are not positive; they are held off zero. */
void model_advection(const Model *model, const double *parameters, const double *closure,
                     Advection *advection) {
  const int32_t n = advection->nodes, r = model->rows;
  for (int32_t i = 0; i < n; i++) {
    const int32_t depth = i < n - 1 - i ? i : n - 1 - i;
    advection->x[i] =
        i ? advection->x[i - 1] + model_gap(model, parameters, i < n - i ? i - 1 : n - 1 - i) : 0;
    const double h = advection->h[i] = depth < r ? fmax(closure[r * r + depth], 1e-3) : 1;
    for (int32_t j = 0; j < n; j++) {
      double q = interior_at(&model->interior, i - j);
      if (i < r && j < r) q = closure[j * r + i];
      if (i >= n - r && j >= n - r) q = closure[(n - 1 - i) * r + n - 1 - j];
      advection->a[i * n + j] = ((i == j ? 0.5 * ((i == n - 1) - (i == 0)) : 0) - q) / h;
    }
  }
  advection_couple(advection);
}
