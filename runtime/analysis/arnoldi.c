/* The rightmost eigenvalues of J are the largest of exp(tau J), which is where Arnoldi's method converges
 * first. A power of its Taylor polynomial stands in for the exponential. It is a polynomial in J, so it has
 * J's invariant subspaces exactly, and projecting J on them gives eigenvalues free of time-stepping error. */
#include "common/blas.h"
#include "common/error.h"
#include "runtime/analysis/jacobian.h"
#include "runtime/analysis/spectrum.h"
#include "runtime/output/console.h"
#include "runtime/solver/inspect.h"

#include <arpack.h>
#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_VECTORS = 80, STEPS = 75, STAGES = 20 };

/* A restart filters out whatever it does not keep, and in a cluster that can be the very eigenvalue that is
 * wanted. So it keeps this many more, which need not converge. */
enum { GUARDS = 20 };

/* Of ARPACK's error estimate over the eigenvalue of exp(tau J), and of J's residual over its radius. */
static const double TOLERANCE = 1e-6, MOST_RESIDUAL = 1e-5;

/* ARPACK would wait for the guards. It is held to the first of these, and let go with the second. */
static const double HOLD = 1e-12, RELEASE = 1e100;

/* A step that turns a wave by theta changes its size by up to theta^21 / 21!. That could put the
 * wrong eigenvalue first, so the fastest wave turns by no more than this. */
static const double MOST_TURN = 5.2;

/* Of dt times the spectral radius, with a margin for the error of the estimate: the limit is 8.8. */
static const double STABLE_STEP = 7;

typedef struct {
  a_int n, wanted, kept, vectors, work_size;
  double tolerance;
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
enum { POINTER_IN = 0, POINTER_OUT = 1, POINTER_RE = 5, POINTER_IM = 6, POINTER_ESTIMATE = 7 };

DpsbpStatus spectrum_check_rightmost(const DpsbpSolver *solver, int32_t wanted) {
  const size_t n = jacobian_size(solver);
  if ((size_t)wanted + 2 <= n) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "--rightmost %d is too many for %zu unknowns; leave the option out to get all eigenvalues",
              wanted, n);
}

static DpsbpStatus arnoldi_create(Arnoldi *arnoldi, size_t n, int32_t wanted) {
  const size_t kept = (size_t)wanted + GUARDS < n - 2 ? (size_t)wanted + GUARDS : n - 2;
  size_t m = 2 * kept + 8;
  if (m < LEAST_VECTORS) m = LEAST_VECTORS;
  if (m > n) m = n;
  if (m * n > INT32_MAX) return OUT_OF_MEMORY();
  const size_t work_size = 3 * m * (m + 2);
  *arnoldi = (Arnoldi){.n = (a_int)n,
                       .wanted = wanted,
                       .kept = (a_int)kept,
                       .tolerance = HOLD,
                       .vectors = (a_int)m,
                       .work_size = (a_int)work_size,
                       .settings = {[SETTING_SHIFTS] = 1, [SETTING_RESTARTS] = INT32_MAX, [SETTING_MODE] = 1},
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

/* How many Ritz values of the last restart are larger than any that has not converged. */
static a_int leading_converged(const Arnoldi *a) {
  const double *re = a->work + a->pointers[POINTER_RE] - 1, *im = a->work + a->pointers[POINTER_IM] - 1;
  const double *estimate = a->work + a->pointers[POINTER_ESTIMATE] - 1;
  double largest_open = 0;
  for (a_int i = 0; i < a->vectors; i++)
    if (estimate[i] > TOLERANCE * hypot(re[i], im[i])) largest_open = fmax(largest_open, hypot(re[i], im[i]));
  a_int count = 0;
  for (a_int i = 0; i < a->vectors; i++) count += hypot(re[i], im[i]) > largest_open;
  return count;
}

/* Horner's rule, as a Runge-Kutta method. */
static void schedule_taylor(Schedule *schedule) {
  Tableau tableau = {.stages = STAGES};
  for (int32_t k = 1; k <= STAGES; k++)
    tableau.alpha[k][0] = 1, tableau.beta[k][k - 1] = 1.0 / (STAGES + 1 - k);
  schedule_create(schedule, &tableau, SCHEDULE_BARE);
}

/* Serves ARPACK's requests for products until the wanted values have converged or the restarts are used up.
 */
static DpsbpStatus iterate(DpsbpSolver *solver, Arnoldi *a, double dt, int32_t restarts, int64_t *stages) {
  const double products = a->vectors + (double)restarts * (a->vectors - a->kept - 1);
  const double most_stages = products * STEPS * STAGES;
  Progress progress = progress_begin("Arnoldi, at most", 0);
  DpsbpStatus status = DPSBP_OK;
  a_int request = 0, info = 1;
  Schedule taylor;
  schedule_taylor(&taylor);
  while (status == DPSBP_OK) {
    dnaupd_c(&request, "I", a->n, "LM", a->kept, a->tolerance, a->residual, a->vectors, a->basis, a->n,
             a->settings, a->pointers, a->exchange, a->work, a->work_size, &info);
    if (abs(request) != 1) break;
    if (leading_converged(a) >= a->wanted || (double)*stages >= most_stages) a->tolerance = RELEASE;
    double *product = a->exchange + a->pointers[POINTER_OUT] - 1;
    memcpy(product, a->exchange + a->pointers[POINTER_IN] - 1, (size_t)a->n * sizeof *product);
    status = solver_advance_tangent(solver, &taylor, product, dt, STEPS);
    if (status == DPSBP_OK && !isfinite(cblas_dasum(a->n, product, 1)))
      status = FAIL(DPSBP_FAILED, "the linearised time stepper overflowed; leave --rightmost out");
    *stages += (int64_t)STEPS * STAGES;
    progress_update(&progress, fmin(1, (double)*stages / most_stages));
  }
  progress_end(&progress);
  TRY(status);
  return info < 0 ? spectrum_library_status("dnaupd", info) : DPSBP_OK;
}

/* Makes the first vectors of the basis an orthonormal basis of the subspace that was kept. */
static DpsbpStatus extract_subspace(Arnoldi *a) {
  a_int info = 0;
  dneupd_c(1, "P", a->selected, a->re, a->im, a->basis, a->n, 0, 0, a->small, "I", a->n, "LM", a->kept,
           a->tolerance, a->residual, a->vectors, a->basis, a->n, a->settings, a->pointers, a->exchange,
           a->work, a->work_size, &info);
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

/* Takes the `most` rightmost of the Ritz pairs that J bears out. */
static DpsbpStatus rayleigh_ritz(DpsbpSolver *solver, const Arnoldi *a, size_t most, Spectrum *spectrum) {
  const a_int k = a->settings[SETTING_CONVERGED];
  Eigenvalue *values = spectrum->values = calloc((size_t)k, sizeof *values);
  if (!values) return OUT_OF_MEMORY();
  TRY(project(solver, a, k));
  size_t count = 0, rightmost = 0;
  for (size_t j = 0; j < (size_t)k; j++) {
    Eigenvalue value = {a->re[j], a->im[j], NAN};
    ritz_vector(a, k, j);
    TRY(eigenvalue_measure(solver, a->exchange, &value));
    if (!(value.residual <= MOST_RESIDUAL * spectrum->radius)) continue;
    if (count == 0 || eigenvalue_compare(&value, &values[0]) < 0) rightmost = j;
    values[count++] = value;
    qsort(values, count, sizeof *values, eigenvalue_compare);
  }
  spectrum->count = count < most ? count : most;
  ritz_vector(a, k, rightmost);
  return spectrum_set_mode(spectrum, a->exchange, (size_t)a->n);
}

static DpsbpStatus solve(DpsbpSolver *solver, Arnoldi *arnoldi, int32_t restarts, Spectrum *spectrum) {
  double dt = 0;
  TRY(choose_step(solver, &spectrum->radius, &dt));
  TRY(iterate(solver, arnoldi, dt, restarts, &spectrum->stages));
  const a_int converged = leading_converged(arnoldi);
  if (converged == 0 || arnoldi->settings[SETTING_CONVERGED] == 0) return DPSBP_OK;
  TRY(extract_subspace(arnoldi));
  return rayleigh_ritz(solver, arnoldi, (size_t)(converged < arnoldi->wanted ? converged : arnoldi->wanted),
                       spectrum);
}

DpsbpStatus spectrum_rightmost(DpsbpSolver *solver, int32_t wanted, int32_t restarts, Spectrum *spectrum) {
  TRY(spectrum_check_rightmost(solver, wanted));
  /* The time goes to the kernels, and OpenBLAS's idle threads would spin against theirs. */
  TRY(blas_use_threads(1, 0));
  Arnoldi arnoldi = {0};
  DpsbpStatus status = arnoldi_create(&arnoldi, jacobian_size(solver), wanted);
  if (status == DPSBP_OK) status = solve(solver, &arnoldi, restarts, spectrum);
  free(arnoldi.basis);
  free(arnoldi.selected);
  return status;
}
