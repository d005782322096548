/* The rightmost eigenvalues of J are the largest of exp(tau J), which is where Arnoldi's method converges
 * first. The linearised time stepper stands in for the exponential. It is a polynomial in J, so it has J's
 * invariant subspaces exactly, and projecting J on them gives eigenvalues free of time-stepping error. */
#include "common/error.h"
#include "runtime/analysis/jacobian.h"
#include "runtime/analysis/spectrum.h"
#include "runtime/output/console.h"

#include <arpack.h>
#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_VECTORS = 80, STEPS = 300, STAGES = 5 };

static const double TOLERANCE = 1e-9;

/* A step that turns a wave by theta also damps it, at 0.0025 theta^5 of its frequency. That could put the
 * wrong eigenvalue first, so the fastest wave turns by no more than this. */
static const double MOST_TURN = 0.5;

/* Of dt times the spectral radius, with a margin for the error of the estimate. */
static const double STABLE_STEP = 2.5;

typedef struct {
  a_int n, wanted, vectors, work_size;
  a_int settings[11], pointers[14];
  double *basis;    /* [vectors][n] */
  double *residual; /* [n] */
  double *exchange; /* [3][n] */
  double *work;     /* [work_size] */
  double *re, *im;  /* [vectors] */
  double *small;    /* [2][vectors][vectors] */
  a_int *selected;  /* [vectors] */
} Arnoldi;

enum { SETTING_SHIFTS = 0, SETTING_RESTARTS = 2, SETTING_CONVERGED = 4, SETTING_MODE = 6 };

DpsbpStatus spectrum_check_rightmost(const DpsbpSolver *solver, int32_t wanted) {
  const size_t n = jacobian_size(solver);
  if ((size_t)wanted + 2 <= n) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "--rightmost %d is too many for %zu unknowns; leave the option out to get all eigenvalues",
              wanted, n);
}

static DpsbpStatus arnoldi_create(Arnoldi *arnoldi, size_t n, int32_t wanted, int32_t restarts) {
  size_t m = 3 * (size_t)wanted;
  if (m < LEAST_VECTORS) m = LEAST_VECTORS;
  if (m > n) m = n;
  if (m * n > INT32_MAX) return OUT_OF_MEMORY();
  const size_t work_size = 3 * m * (m + 2);
  *arnoldi = (Arnoldi){.n = (a_int)n,
                       .wanted = wanted,
                       .vectors = (a_int)m,
                       .work_size = (a_int)work_size,
                       .settings = {[SETTING_SHIFTS] = 1, [SETTING_RESTARTS] = restarts, [SETTING_MODE] = 1},
                       .basis = calloc((m + 4) * n + work_size + 2 * m * (m + 1), sizeof(double)),
                       .selected = calloc(m, sizeof(a_int))};
  if (!arnoldi->basis || !arnoldi->selected) return OUT_OF_MEMORY();
  arnoldi->residual = arnoldi->basis + m * n;
  arnoldi->exchange = arnoldi->residual + n;
  arnoldi->work = arnoldi->exchange + 3 * n;
  arnoldi->re = arnoldi->work + work_size;
  arnoldi->im = arnoldi->re + m;
  arnoldi->small = arnoldi->im + m;
  /* ARPACK's own first vector would differ from call to call. */
  lapack_int seed[4] = {1, 2, 3, 5};
  return spectrum_library_status("dlarnv", LAPACKE_dlarnv(2, seed, arnoldi->n, arnoldi->residual));
}

/* Upwinding widens the spectrum to the left only, so the radius without it is the highest frequency. */
static DpsbpStatus choose_step(DpsbpSolver *solver, double *radius, double *dt) {
  const DpsbpProblem problem = dpsbp_solver_info(solver)->problem;
  double frequency = 0;
  TRY(dpsbp_solver_spectral_radius(solver, radius));
  TRY(dpsbp_solver_set_upwinding(solver, 0, 0));
  const DpsbpStatus status = dpsbp_solver_spectral_radius(solver, &frequency);
  TRY(dpsbp_solver_set_upwinding(solver, problem.volume, problem.interface));
  *dt = *radius > 0 ? fmin(STABLE_STEP / *radius, MOST_TURN / frequency) : 1;
  return status;
}

/* Serves ARPACK's requests for products until it has converged or used up its restarts. */
static DpsbpStatus iterate(DpsbpSolver *solver, Arnoldi *a, double dt, int64_t *stages) {
  const double most_stages = (a->settings[SETTING_RESTARTS] + 1.0) * a->vectors * STEPS * STAGES;
  Progress progress = progress_begin("Arnoldi, at most", 0);
  DpsbpStatus status = DPSBP_OK;
  a_int request = 0, info = 1;
  while (status == DPSBP_OK) {
    dnaupd_c(&request, "I", a->n, "LM", a->wanted, TOLERANCE, a->residual, a->vectors, a->basis, a->n,
             a->settings, a->pointers, a->exchange, a->work, a->work_size, &info);
    if (abs(request) != 1) break;
    double *product = a->exchange + a->pointers[1] - 1;
    memcpy(product, a->exchange + a->pointers[0] - 1, (size_t)a->n * sizeof *product);
    status = dpsbp_solver_advance_tangent(solver, product, dt, STEPS);
    if (status == DPSBP_OK && !isfinite(cblas_dasum(a->n, product, 1)))
      status = FAIL(DPSBP_FAILED, "the linearised time stepper overflowed; leave --rightmost out");
    *stages += (int64_t)STEPS * STAGES;
    progress_update(&progress, (double)*stages / most_stages);
  }
  progress_end(&progress);
  TRY(status);
  return info < 0 ? spectrum_library_status("dnaupd", info) : DPSBP_OK;
}

/* Makes the first vectors of the basis an orthonormal basis of the converged subspace. */
static DpsbpStatus extract_subspace(Arnoldi *a) {
  a_int info = 0;
  dneupd_c(1, "P", a->selected, a->re, a->im, a->basis, a->n, 0, 0, a->small, "I", a->n, "LM", a->wanted,
           TOLERANCE, a->residual, a->vectors, a->basis, a->n, a->settings, a->pointers, a->exchange, a->work,
           a->work_size, &info);
  return spectrum_library_status("dneupd", info);
}

/* The eigenvalues of V'JV into `re` and `im`, and its eigenvectors, packed as LAPACK does, into `small`. */
static DpsbpStatus project(DpsbpSolver *solver, const Arnoldi *a, a_int k) {
  double *projection = a->small + (size_t)k * (size_t)k;
  for (size_t j = 0; j < (size_t)k; j++) {
    TRY(dpsbp_solver_tangent(solver, a->basis + j * (size_t)a->n, a->exchange));
    cblas_dgemv(CblasColMajor, CblasTrans, a->n, k, 1, a->basis, a->n, a->exchange, 1, 0,
                projection + j * (size_t)k, 1);
  }
  return spectrum_library_status("dgeev", LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'V', k, projection, k, a->re,
                                                        a->im, NULL, 1, a->small, k));
}

/* The real and the imaginary part of the j-th Ritz vector, into `exchange`. */
static void ritz_vector(const Arnoldi *a, a_int k, size_t j) {
  const double *real = a->small + (a->im[j] < 0 ? j - 1 : j) * (size_t)k;
  const double sign = (a->im[j] > 0) - (a->im[j] < 0);
  cblas_dgemv(CblasColMajor, CblasNoTrans, a->n, k, 1, a->basis, a->n, real, 1, 0, a->exchange, 1);
  cblas_dgemv(CblasColMajor, CblasNoTrans, a->n, k, sign, a->basis, a->n, real + k, 1, 0, a->exchange + a->n,
              1);
}

static DpsbpStatus rayleigh_ritz(DpsbpSolver *solver, const Arnoldi *a, Spectrum *spectrum) {
  const a_int k = a->settings[SETTING_CONVERGED];
  Eigenvalue *values = spectrum->values = malloc((size_t)k * sizeof *values);
  if (!values) return OUT_OF_MEMORY();
  TRY(project(solver, a, k));
  size_t rightmost = 0;
  for (size_t j = 0; j < (size_t)k; j++) {
    values[j] = (Eigenvalue){a->re[j], a->im[j], NAN};
    ritz_vector(a, k, j);
    TRY(eigenvalue_measure(solver, a->exchange, &values[j]));
    if (eigenvalue_compare(&values[j], &values[rightmost]) < 0) rightmost = j;
  }
  qsort(values, (size_t)k, sizeof *values, eigenvalue_compare);
  spectrum->count = (size_t)(k < a->wanted ? k : a->wanted);
  ritz_vector(a, k, rightmost);
  return spectrum_set_mode(spectrum, a->exchange, (size_t)a->n);
}

static DpsbpStatus solve(DpsbpSolver *solver, Arnoldi *arnoldi, Spectrum *spectrum) {
  double dt = 0;
  TRY(choose_step(solver, &spectrum->radius, &dt));
  TRY(iterate(solver, arnoldi, dt, &spectrum->stages));
  if (arnoldi->settings[SETTING_CONVERGED] == 0) return DPSBP_OK;
  TRY(extract_subspace(arnoldi));
  return rayleigh_ritz(solver, arnoldi, spectrum);
}

DpsbpStatus spectrum_rightmost(DpsbpSolver *solver, int32_t wanted, int32_t restarts, Spectrum *spectrum) {
  TRY(spectrum_check_rightmost(solver, wanted));
  /* The time goes to the kernels, and OpenBLAS's idle threads would spin against theirs. */
  openblas_set_num_threads(1);
  Arnoldi arnoldi = {0};
  DpsbpStatus status = arnoldi_create(&arnoldi, jacobian_size(solver), wanted, restarts);
  if (status == DPSBP_OK) status = solve(solver, &arnoldi, spectrum);
  free(arnoldi.basis);
  free(arnoldi.selected);
  return status;
}
