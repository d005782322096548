#include "runtime/analysis/shells.h"

#include "common/error.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

#include <fftw3.h>
#include <stdlib.h>
#include <string.h>

/* Lagrange interpolation, along one direction, from an element's nodes to evenly spaced points. */
typedef struct {
  size_t elements, nodes, points;
  size_t width;    /* nodes that serve a point */
  double offset;   /* of the first point, in spacings */
  double waves;    /* the wavenumber of one wave along this direction */
  size_t *first;   /* [points] */
  double *weights; /* [points][width] */
} Resampling;

/* A DG element gets one point more than it has nodes, clear of its two-valued ends. A finite-difference
 * element keeps its spacing, so that on even nodes nothing is interpolated at all. */
static Resampling resampling_sizes(const DpsbpInfo *info, int32_t d) {
  const DpsbpProblem *problem = &info->problem;
  if (d >= problem->dimensions) return (Resampling){.elements = 1, .nodes = 1, .points = 1, .width = 1};
  double longest = 0;
  for (int32_t e = 0; e < problem->dimensions; e++)
    longest = fmax(longest, problem->domain[e][1] - problem->domain[e][0]);
  const bool dg = strcmp(info->family, "dg") == 0;
  const size_t nodes = (size_t)problem->nodes, width = (size_t)info->order + 1;
  return (Resampling){.elements = (size_t)problem->elements[d],
                      .nodes = nodes,
                      .points = dg ? nodes + 1 : nodes - 1,
                      .width = width < nodes ? width : nodes,
                      .offset = dg ? 0.5 : 0,
                      .waves = longest / (problem->domain[d][1] - problem->domain[d][0])};
}

static double lagrange(const double *x, size_t count, size_t i, double at) {
  double value = 1;
  for (size_t j = 0; j < count; j++)
    if (j != i) value *= (at - x[j]) / (x[i] - x[j]);
  return value;
}

static DpsbpStatus resampling_create(Resampling *r, const DpsbpInfo *info, int32_t d) {
  const double *x = info->axis[d];
  *r = resampling_sizes(info, d);
  r->first = calloc(r->points, sizeof *r->first);
  r->weights = calloc(r->points * r->width, sizeof *r->weights);
  if (!r->first || !r->weights) return OUT_OF_MEMORY();
  for (size_t p = 0, first = 0; p < r->points; p++) {
    const double at = x[0] + (x[r->nodes - 1] - x[0]) * ((double)p + r->offset) / (double)r->points;
    while (first + r->width < r->nodes && x[first + r->width] - at < at - x[first]) first++;
    r->first[p] = first;
    for (size_t i = 0; i < r->width; i++) r->weights[p * r->width + i] = lagrange(x + first, r->width, i, at);
  }
  return DPSBP_OK;
}

/* One element, whose values are `stride` apart both in and out. */
static void resample(const Resampling *r, const double *in, size_t stride, double *out) {
  for (size_t p = 0; p < r->points; p++) {
    double sum = 0;
    for (size_t i = 0; i < r->width; i++)
      sum += r->weights[p * r->width + i] * in[(r->first[p] + i) * stride];
    out[p * stride] = sum;
  }
}

static size_t grid_size(const Resampling *r) { return r->elements * r->points; }

static double wavenumber(const Resampling *r, size_t index) {
  const size_t mirror = grid_size(r) - index;
  return r->waves * (double)(index < mirror ? index : mirror);
}

/* The nudge keeps a whole wavenumber in its shell when the ratio of the sides has round-off. */
static size_t shell_of(double kx, double ky) { return (size_t)(hypot(kx, ky) * (1 + 1e-14)); }

Shells shells_of_mesh(const DpsbpSolver *solver) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  const Resampling x = resampling_sizes(info, 0), y = resampling_sizes(info, 1);
  const double kx = wavenumber(&x, grid_size(&x) / 2), ky = wavenumber(&y, grid_size(&y) / 2);
  return (Shells){.count = shell_of(kx, ky) + 1,
                  .complete = shell_of(info->problem.dimensions == 1 ? kx : fmin(kx, ky), 0)};
}

typedef struct {
  Resampling x, y;
  size_t pitch;  /* of a row, padded for FFTW's transform in place */
  double *line;  /* a row of nodes */
  double *strip; /* a row of elements, resampled along x */
  double *grid;  /* on rank 0 */
} Transform;

static DpsbpStatus transform_create(Transform *t, const DpsbpInfo *info) {
  TRY(resampling_create(&t->x, info, 0));
  TRY(resampling_create(&t->y, info, 1));
  t->pitch = 2 * (grid_size(&t->x) / 2 + 1);
  t->line = calloc((size_t)info->shape[0], sizeof *t->line);
  t->strip = calloc(t->y.nodes * t->pitch, sizeof *t->strip);
  if (ranks_self() == 0) t->grid = fftw_alloc_real(grid_size(&t->y) * t->pitch);
  return t->line && t->strip && (t->grid || ranks_self() != 0) ? DPSBP_OK : OUT_OF_MEMORY();
}

static void transform_free(Transform *t) {
  free(t->x.first), free(t->x.weights), free(t->y.first), free(t->y.weights);
  free(t->line), free(t->strip);
  fftw_free(t->grid);
}

static void fill_grid(const Transform *t, const DpsbpSolver *solver, const double *values) {
  const size_t row_length = t->x.elements * t->x.nodes;
  for (size_t ey = 0; ey < t->y.elements; ey++) {
    for (size_t j = 0; j < t->y.nodes; j++) {
      solver_gather(solver, values, (int64_t)((ey * t->y.nodes + j) * row_length), row_length, t->line);
      for (size_t ex = 0; ex < t->x.elements; ex++)
        resample(&t->x, t->line + ex * t->x.nodes, 1, t->strip + j * t->pitch + ex * t->x.points);
    }
    for (size_t i = 0; t->grid && i < grid_size(&t->x); i++)
      resample(&t->y, t->strip + i, t->pitch, t->grid + ey * t->y.points * t->pitch + i);
  }
}

static DpsbpStatus add_energy(const Transform *t, Shells *shells) {
  const size_t nx = grid_size(&t->x), ny = grid_size(&t->y);
  if (!shells->energy) shells->energy = calloc(shells->count, sizeof *shells->energy);
  if (!shells->energy) return OUT_OF_MEMORY();
  fftw_plan plan = fftw_plan_dft_r2c_2d((int)ny, (int)nx, t->grid, (fftw_complex *)t->grid, FFTW_ESTIMATE);
  if (!plan) return OUT_OF_MEMORY();
  fftw_execute(plan);
  fftw_destroy_plan(plan);
  for (size_t j = 0; j < ny; j++)
    for (size_t i = 0; 2 * i <= nx; i++) {
      const double *c = t->grid + j * t->pitch + 2 * i;
      const double size = hypot(c[0], c[1]) / (double)(nx * ny);
      const double copies = i == 0 || 2 * i == nx ? 1 : 2; /* FFTW leaves the conjugates out */
      shells->energy[shell_of(wavenumber(&t->x, i), wavenumber(&t->y, j))] += copies * size * size / 2;
    }
  return DPSBP_OK;
}

DpsbpStatus shells_add(Shells *shells, const DpsbpSolver *solver, const double *component) {
  if (shells->count == 0) *shells = shells_of_mesh(solver);
  Transform transform = {0};
  const DpsbpStatus created = transform_create(&transform, dpsbp_solver_info(solver));
  DpsbpStatus status = ranks_agree(created);
  if (created == DPSBP_OK && status == DPSBP_OK) {
    fill_grid(&transform, solver, component);
    status = ranks_agree(transform.grid ? add_energy(&transform, shells) : DPSBP_OK);
  }
  transform_free(&transform);
  return status;
}

void shells_free(Shells *shells) {
  free(shells->energy);
  *shells = (Shells){0};
}

Fit shells_fit(const Shells *shells, size_t first, size_t last) {
  Fit fit = {0};
  for (size_t n = first; n <= last && n < shells->count; n++)
    if (shells->energy[n] > 0) fit_add(&fit, log((double)n), log(shells->energy[n]));
  return fit;
}
