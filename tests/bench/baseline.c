#include "tests/bench/baseline.h"

#include "runtime/kernel/vector.h"
#include "runtime/mesh/line.h"
#include "runtime/solver/inspect.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

/* Grid functions. The last ones are states, of three each. */
enum {
  VELOCITY,
  Z = VELOCITY + 2,
  WAVE,
  PRODUCT = WAVE + 4,
  DM,
  DA,
  DB,
  RATE,
  FIRST = RATE + 3,
  SECOND = FIRST + 3,
  ARRAYS = SECOND + 3
};

struct Baseline {
  Line line;
  ptrdiff_t n, elements, width,
      size; /* nodes along an element, elements and nodes along the mesh, all nodes */
  double g, f, unit, lift;
  double *matrix[2], *array[ARRAYS];
};

Baseline *baseline_create(const DpsbpSolver *solver) {
  const DpsbpProblem *problem = &dpsbp_solver_info(solver)->problem;
  const ptrdiff_t n = problem->nodes, width = n * problem->elements[0], size = width * width;
  Baseline *b = malloc(sizeof *b + (size_t)(2 * n * n + ARRAYS * size) * sizeof(double));
  if (!b) return NULL;
  double *room = (double *)(b + 1);
  *b = (Baseline){{solver_operator(solver), problem->nodes},
                  n,
                  problem->elements[0],
                  width,
                  size,
                  .g = problem->parameters[1].value,
                  .f = problem->parameters[0].value,
                  .matrix = {room, room + n * n}};
  b->unit = (problem->domain[0][1] - problem->domain[0][0]) / problem->elements[0] / line_length(b->line);
  b->lift = 1 / (2 * line_weight(b->line, 0) * b->unit);
  for (ptrdiff_t k = 0; k < ARRAYS; k++) b->array[k] = room + 2 * n * n + k * size;
  for (int32_t k = 0; k < 2 * n * n; k++)
    room[k] = line_entry(b->line, (Matrix)(k / (n * n)), (int32_t)(k / n % n), (int32_t)(k % n)) / b->unit;
  openblas_set_num_threads(1);
  return b;
}

void baseline_destroy(Baseline *baseline) { free(baseline); }

/* out[k] = sum over m of c[m] a[k + m stride], for k below count. */
static void stencil(const double *c, ptrdiff_t width, ptrdiff_t stride, ptrdiff_t count,
                    const double *restrict a, double *restrict out) {
  for (ptrdiff_t k = 0; count < LANES && k < count; k++) {
    out[k] = 0;
    for (ptrdiff_t m = 0; m < width; m++) out[k] += c[m] * a[k + m * stride];
  }
  for (ptrdiff_t start = 0; count >= LANES && start < count; start += LANES) {
    const ptrdiff_t k = start + LANES <= count ? start : count - LANES;
    V sum = {0};
    for (ptrdiff_t m = 0; m < width; m++) sum += c[m] * load(a + k + m * stride);
    *(Unaligned *)(out + k) = sum;
  }
}

static void apply_banded(const Baseline *b, const double *matrix, int d, const double *a, double *out) {
  const ptrdiff_t n = b->n, rows = b->line.table->rows, stride = d ? b->width : 1;
  for (ptrdiff_t start = 0; start < b->size; start += n * stride)
    for (ptrdiff_t i = 0, count = 0; i < n; i += d ? 1 : count) {
      const Span span = line_span(b->line, (int32_t)i);
      count = d ? b->width : i == rows && n > 2 * rows ? n - 2 * rows : 1;
      stencil(matrix + i * n + span.first, span_length(span), stride, count, a + start + span.first * stride,
              out + start + i * stride);
    }
}

static void apply(const Baseline *b, Matrix which, int d, const double *a, double *out) {
  const int n = (int)b->n, width = (int)b->width;
  const double *matrix = b->matrix[which];
  if (!b->line.table->nodes)
    apply_banded(b, matrix, d, a, out);
  else if (d == 0)
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)b->size / n, n, n, 1, a, n, matrix, n, 0, out,
                n);
  else
    for (ptrdiff_t at = 0; at < b->size; at += b->n * width)
      cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, width, n, 1, matrix, n, a + at, width, 0,
                  out + at, width);
}

/* Adds the interface terms of D, or with a speed those of U. */
static void couple(const Baseline *b, int d, const double *speed, const double *a, double *out) {
  const ptrdiff_t outer = d ? b->elements : b->width, inner = d ? b->width : b->elements;
  for (ptrdiff_t j = 0; j < outer; j++)
    for (ptrdiff_t i = 0; i < inner; i++) {
      const ptrdiff_t e = d ? j : i, step = d ? b->width : 1,
                      right = (d ? i : j * b->width) + e * b->n * step;
      const ptrdiff_t left = right + (e ? -1 : b->width - 1) * step;
      const double jump = b->lift * (a[right] - a[left]);
      const double gain = speed ? (speed[left] > speed[right] ? speed[left] : speed[right]) * jump : jump;
      out[left] += gain;
      out[right] += speed ? -gain : gain;
    }
}

static const double *derivative(const Baseline *b, int d, const double *a, int into) {
  apply(b, MATRIX_D, d, a, b->array[into]);
  couple(b, d, NULL, a, b->array[into]);
  return b->array[into];
}

static void add_upwinding(const Baseline *b, int d, const double *speed, const double *z,
                          double *restrict rate) {
  const double *dissipation = b->array[DA];
  double *restrict top = b->array[DB];
  apply(b, MATRIX_DS, d, z, b->array[DA]);
  for (ptrdiff_t strip = 0; strip < b->size; strip += b->n * b->width) {
    for (ptrdiff_t i = 0; i < b->width; i++) top[i] = 0;
    for (const double *row = speed + strip; row < speed + strip + b->n * b->width; row += b->width)
      for (ptrdiff_t i = 0; i < b->width; i++) top[i] = row[i] > top[i] ? row[i] : top[i];
    for (double *element = top; element < top + b->width; element += b->n) {
      double largest = 0;
      for (ptrdiff_t i = 0; i < b->n; i++) largest = element[i] > largest ? element[i] : largest;
      for (ptrdiff_t i = 0; i < b->n; i++) element[i] = largest;
    }
    for (ptrdiff_t row = strip; row < strip + b->n * b->width; row += b->width)
      for (ptrdiff_t i = 0; i < b->width; i++) rate[row + i] += top[i] * dissipation[row + i];
  }
  couple(b, d, speed, z, rate);
}

static void compute_pointwise(const Baseline *b, const double *q) {
  const ptrdiff_t size = b->size;
  const double g = b->g, f = b->f;
  double *u = b->array[VELOCITY], *v = b->array[VELOCITY + 1], *z = b->array[Z], *speed = b->array[WAVE],
         *rate = b->array[RATE];
#pragma omp simd
  for (ptrdiff_t i = 0; i < size; i++) {
    const double h = q[i], inverse = 1 / h, ui = q[size + i] * inverse, vi = q[2 * size + i] * inverse;
    const double square = ui * ui + vi * vi, c = sqrt(g * h), s = 1 / (g * h + square);
    const double ax = (fabs(ui) + c) * h, ay = (fabs(vi) + c) * h;
    u[i] = ui, v[i] = vi, z[i] = g * h - square / 2;
    speed[i] = ax * s, speed[size + i] = ax, speed[2 * size + i] = ay * s, speed[3 * size + i] = ay;
    rate[i] = 0, rate[size + i] = f * q[2 * size + i], rate[2 * size + i] = -f * q[size + i];
  }
}

static void compute_rate(const Baseline *b, const double *q) {
  const ptrdiff_t size = b->size;
  double *restrict product = b->array[PRODUCT];
  compute_pointwise(b, q);
  for (int d = 0; d < 2; d++) {
    const double *m = q + (1 + d) * size, *dm = derivative(b, d, m, DM), *dh = derivative(b, d, q, DA),
                 g = b->g;
    double *restrict mass = b->array[RATE], *restrict along = b->array[RATE + 1 + d];
    for (ptrdiff_t i = 0; i < size; i++) mass[i] -= dm[i], along[i] -= g * q[i] * dh[i];
    add_upwinding(b, d, b->array[WAVE + 2 * d], b->array[Z], b->array[RATE]);
    for (int c = 0; c < 2; c++) {
      const double *u = b->array[VELOCITY + c];
      double *restrict rate = b->array[RATE + 1 + c];
      for (ptrdiff_t i = 0; i < size; i++) product[i] = m[i] * u[i];
      const double *dp = derivative(b, d, product, DA), *du = derivative(b, d, u, DB);
      for (ptrdiff_t i = 0; i < size; i++) rate[i] -= (dp[i] + u[i] * dm[i] + m[i] * du[i]) / 2;
      add_upwinding(b, d, b->array[WAVE + 2 * d + 1], u, b->array[RATE + 1 + c]);
    }
  }
}

/* out = in + toward (base - in) + step rate(in) */
static void stage(const Baseline *b, const double *in, const double *base, double toward, double step,
                  double *out) {
  const double *rate = b->array[RATE];
  compute_rate(b, in);
#pragma omp simd
  for (ptrdiff_t i = 0; i < 3 * b->size; i++) out[i] = in[i] + (toward * (base[i] - in[i]) + step * rate[i]);
}

void baseline_step(Baseline *b, double *state, double dt) {
  double *first = b->array[FIRST], *second = b->array[SECOND];
  const double *rate = b->array[RATE], c2 = 0.517231671970585, c3 = 0.096059710526147;
  stage(b, state, state, 0, 0.391752226571890 * dt, first);
  stage(b, first, state, 0.444370493651235, 0.368410593050371 * dt, second);
  stage(b, second, state, 0.620101851488403, 0.251891774271694 * dt, first);
  stage(b, first, state, 0.178079954393132, 0.544974750228521 * dt, state);
  for (ptrdiff_t i = 0; i < 3 * b->size; i++)
    second[i] += (c3 * (first[i] - second[i]) + 0.063692468666290 * dt * rate[i]) * (1 / (c2 + c3));
  stage(b, state, second, c2 + c3, 0.226007483236906 * dt, state);
}
