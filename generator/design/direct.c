#include "generator/design/direct.h"

#include "generator/design/minimise.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

/* Raising the least weight further buys no time step, and makes the weights oscillate. */
static const double ample_weight = 0.3;

/* The least squares may spend this share of the least weight, and pay this much for a parameter's size. */
static const double weight_allowance = 0.03, penalty = 0.1;

static const double wavenumbers[] = {0.4, 0.8, 1.2};

/* The weights are h + sum of t(j) along[j], for the free parameters t. */
typedef struct {
  int32_t rows, count;
  double h[MOST_ROWS];
  Square along;
  double floor;
  Square misfit; /* the least squares' misfit is |misfit (t, 1)|, with count + 1 rows */
} Weights;

static Weights weights_of(const Model *model, double *parameters) {
  const int32_t r = model->rows;
  Weights weights = {r, .count = model->skew - model->weights};
  double closure[MOST_PINS];
  for (int32_t j = model->weights; j < model->count; j++) parameters[j] = 0;
  model_closure(model, parameters, closure);
  cblas_dcopy(r, closure + r * r, 1, weights.h, 1);
  for (int32_t j = 0; j < weights.count; j++) {
    parameters[model->weights + j] = 1;
    model_closure(model, parameters, closure);
    parameters[model->weights + j] = 0;
    for (int32_t i = 0; i < r; i++) weights.along[j][i] = closure[r * r + i] - weights.h[i];
  }
  return weights;
}

static double weight(const Weights *weights, const double *t, int32_t i) {
  return weights->h[i] + cblas_ddot(weights->count, t, 1, &weights->along[0][i], MOST_ROWS);
}

static double least_of(const Weights *weights, const double *t) {
  double least = INFINITY;
  for (int32_t i = 0; i < weights->rows; i++) least = fmin(least, weight(weights, t, i));
  return least;
}

/* The last unknown is under every weight. */
static void evaluate_floor(const void *context, const double *x, double *values) {
  const Weights *weights = context;
  values[0] = -x[weights->count];
  for (int32_t i = 0; i < weights->rows; i++) values[1 + i] = x[weights->count] - weight(weights, x, i);
}

DpsbpStatus direct_weights(const Model *model, double *parameters, double *least_weight) {
  const Weights weights = weights_of(model, parameters);
  const int32_t count = weights.count;
  double x[MOST_ROWS + 1] = {0}, upper[MOST_ROWS + 1], value = 0;
  for (int32_t i = 0; i <= count; i++) upper[i] = i < count ? HUGE_VAL : ample_weight;
  x[count] = fmin(least_of(&weights, x), ample_weight);
  const Minimisation problem = {count + 1, model->rows, 0, evaluate_floor, &weights, NULL, upper, 200};
  if (count) TRY(minimise(&problem, x, &value));
  cblas_dcopy(count, x, 1, parameters + model->weights, 1);
  *least_weight = least_of(&weights, x);
  return DPSBP_OK;
}

static void evaluate_misfit(const void *context, const double *t, double *values) {
  const Weights *weights = context;
  double sum = 0;
  for (int32_t i = 0; i <= weights->count; i++)
    sum +=
        pow(cblas_ddot(weights->count, weights->misfit[i], 1, t, 1) + weights->misfit[i][weights->count], 2);
  values[0] = log(sum);
  for (int32_t i = 0; i < weights->rows; i++) values[1 + i] = weights->floor - weight(weights, t, i);
}

/* H (D f - f') in the boundary rows, for each long wave f, over the kappa^k by which it falls. */
static void wave_residuals(const Model *model, const double *parameters, double *residuals) {
  const int32_t r = model->rows;
  double closure[MOST_PINS], x[2 * MOST_ROWS] = {0};
  model_closure(model, parameters, closure);
  for (int32_t j = 1; j < 2 * r; j++) x[j] = x[j - 1] + model_gap(model, parameters, j - 1);
  for (size_t w = 0; w < COUNT(wavenumbers); w++) {
    const double kappa = wavenumbers[w];
    double complex f[2 * MOST_ROWS];
    for (int32_t j = 0; j < 2 * r; j++) f[j] = cexp(I * kappa * x[j]) / pow(kappa, model->interior.k);
    for (int32_t i = 0; i < r; i++) {
      double complex sum = -(closure[r * r + i] * I * kappa + (i == 0 ? 0.5 : 0)) * f[i];
      for (int32_t j = 0; j < 2 * r; j++)
        sum += f[j] * (j < r ? (closure[i * r + j] - closure[j * r + i]) / 2
                             : interior_skew(&model->interior, j - i));
      *residuals++ = creal(sum);
      *residuals++ = cimag(sum);
    }
  }
}

/* The residuals are affine in the parameters. The columns are for the skew ones, the weights, and then 1. */
static void write_least_squares(const Model *model, double *parameters, int32_t height, double *a) {
  const int32_t skews = model->damping - model->skew, count = model->damping - model->weights;
  double *constant = a + (ptrdiff_t)count * height;
  for (int32_t j = model->weights; j < model->skew; j++) parameters[j] = 0;
  wave_residuals(model, parameters, constant);
  for (int32_t j = 0; j < count; j++) {
    double *column = a + (ptrdiff_t)j * height;
    double *parameter = parameters + (j < skews ? model->skew + j : model->weights + j - skews);
    *parameter = 1;
    wave_residuals(model, parameters, column);
    *parameter = 0;
    cblas_daxpy(height, -1, constant, 1, column, 1);
    column[height - count + j] = penalty;
  }
}

/* After a QR factorisation, the last block holds the misfit of any weights with the best skew part for them.
 */
static DpsbpStatus fit(const Model *model, double *parameters, double floor, int32_t height, double *a) {
  const int32_t skews = model->damping - model->skew, count = model->damping - model->weights;
  double t[MOST_ROWS + 1], tau[MOST_PARAMETERS], work[MOST_PARAMETERS], value = 0;
  cblas_dcopy(count - skews, parameters + model->weights, 1, t, 1);
  Weights weights = weights_of(model, parameters);
  weights.floor = floor;
  write_least_squares(model, parameters, height, a);
  LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, height, count + 1, a, height, tau, work, MOST_PARAMETERS);
  for (int32_t j = 0; j <= weights.count; j++)
    for (int32_t i = 0; i <= j; i++) weights.misfit[i][j] = a[(skews + j) * height + skews + i];
  const Minimisation problem = {weights.count, model->rows, 0, evaluate_misfit, &weights, .most_steps = 500};
  if (weights.count) TRY(minimise(&problem, t, &value));
  cblas_dcopy(weights.count, t, 1, parameters + model->weights, 1);

  double *skew = parameters + model->skew;
  t[weights.count] = 1;
  cblas_dgemv(CblasColMajor, CblasNoTrans, skews, weights.count + 1, -1, a + (ptrdiff_t)skews * height,
              height, t, 1, 0, skew, 1);
  cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, skews, a, height, skew, 1);
  return DPSBP_OK;
}

DpsbpStatus direct_closure(const Model *model, double *parameters, double *least_weight) {
  TRY(direct_weights(model, parameters, least_weight));
  if (*least_weight <= 0) return DPSBP_OK;
  const int32_t count = model->damping - model->weights;
  const int32_t height = 2 * (int32_t)COUNT(wavenumbers) * model->rows + count;
  double *a = calloc((size_t)height * ((size_t)count + 1), sizeof *a);
  if (!a) return OUT_OF_MEMORY();
  const DpsbpStatus status =
      fit(model, parameters, (1 - weight_allowance) * fmin(*least_weight, ample_weight), height, a);
  free(a);
  return status;
}
