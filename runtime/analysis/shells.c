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
static Resampling resampling_sizes(const Mesh *mesh, int32_t d) {
  if (d >= mesh->dimensions) return (Resampling){.elements = 1, .nodes = 1, .points = 1, .width = 1};
  double longest = 0;
  for (int32_t e = 0; e < mesh->dimensions; e++)
    longest = fmax(longest, mesh->domain[e][1] - mesh->domain[e][0]);
  const bool dg = strcmp(mesh->line.table->family, "dg") == 0;
  const size_t nodes = (size_t)mesh->nodes[d], width = (size_t)mesh->line.table->order + 1;
  return (Resampling){.elements = (size_t)mesh->elements[d],
                      .nodes = nodes,
                      .points = dg ? nodes + 1 : nodes - 1,
                      .width = width < nodes ? width : nodes,
                      .offset = dg ? 0.5 : 0,
                      .waves = longest / (mesh->domain[d][1] - mesh->domain[d][0])};
}

static double lagrange(const double *x, size_t count, size_t i, double at) {
  double value = 1;
  for (size_t j = 0; j < count; j++)
    if (j != i) value *= (at - x[j]) / (x[i] - x[j]);
  return value;
}

static DpsbpStatus resampling_create(Resampling *r, const Mesh *mesh, int32_t d) {
  const double *x = mesh->axis[d];
  *r = resampling_sizes(mesh, d);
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
static size_t shell_of(double k) { return (size_t)(k * (1 + 1e-14)); }

Shells shells_of_mesh(const DpsbpSolver *solver) {
  double corner = 0, nearest = INFINITY;
  for (int32_t d = 0; d < solver_mesh(solver)->dimensions; d++) {
    const Resampling r = resampling_sizes(solver_mesh(solver), d);
    const double highest = wavenumber(&r, grid_size(&r) / 2);
    corner = hypot(corner, highest), nearest = fmin(nearest, highest);
  }
  return (Shells){.count = shell_of(corner) + 1, .complete = shell_of(nearest)};
}

typedef struct {
  int32_t dimensions;
  Resampling along[MOST_DIMENSIONS];
  size_t strides[MOST_DIMENSIONS + 1]; /* of the grid, whose rows are padded for FFTW's transform in place */
  double
      *parts[MOST_DIMENSIONS]; /* a row of nodes; then an element's nodes along d, resampled along the rest */
  double *grid;                /* on rank 0, as are all but the first of those */
} Transform;

static DpsbpStatus transform_create(Transform *t, const Mesh *mesh) {
  t->dimensions = mesh->dimensions, t->strides[0] = 1;
  for (int32_t d = 0; d < MOST_DIMENSIONS; d++) {
    Resampling *r = &t->along[d];
    TRY(resampling_create(r, mesh, d));
    t->strides[d + 1] = d ? t->strides[d] * grid_size(r) : 2 * (grid_size(r) / 2 + 1);
    if (d >= t->dimensions || (d > 0 && ranks_self() != 0)) continue;
    t->parts[d] = calloc(r->nodes * (d ? t->strides[d] : r->elements), sizeof(double));
    if (!t->parts[d]) return OUT_OF_MEMORY();
  }
  if (ranks_self() == 0) t->grid = fftw_alloc_real(t->strides[MOST_DIMENSIONS]);
  if (t->grid) memset(t->grid, 0, t->strides[MOST_DIMENSIONS] * sizeof *t->grid);
  return t->grid || ranks_self() != 0 ? DPSBP_OK : OUT_OF_MEMORY();
}

static void transform_free(Transform *t) {
  for (int32_t d = 0; d < MOST_DIMENSIONS; d++)
    free(t->along[d].first), free(t->along[d].weights), free(t->parts[d]);
  fftw_free(t->grid);
}

/* Resamples the next nodes along d and the directions before it. `out` is NULL but on rank 0. */
static void fill_grid(const Transform *t, const DpsbpSolver *solver, const double *values, int32_t d,
                      int64_t *next, double *out) {
  const Resampling *r = &t->along[d];
  const size_t stride = t->strides[d];
  if (d == 0)
    solver_gather(solver, values, *next, r->elements * r->nodes, t->parts[0]),
        *next += (int64_t)(r->elements * r->nodes);
  for (size_t e = 0; e < r->elements; e++) {
    for (size_t i = 0; d > 0 && i < r->nodes; i++)
      fill_grid(t, solver, values, d - 1, next, out ? t->parts[d] + i * stride : NULL);
    for (size_t k = 0; out && k < stride; k++)
      resample(r, t->parts[d] + (d ? k : e * r->nodes), stride, out + e * r->points * stride + k);
  }
}

static DpsbpStatus add_energy(const Transform *t, Shells *shells) {
  const Resampling *x = &t->along[0], *y = &t->along[1], *z = &t->along[2];
  const size_t nx = grid_size(x), ny = grid_size(y), nz = grid_size(z);
  if (!shells->energy) shells->energy = calloc(shells->count, sizeof *shells->energy);
  if (!shells->energy) return OUT_OF_MEMORY();
  fftw_plan plan =
      fftw_plan_dft_r2c_3d((int)nz, (int)ny, (int)nx, t->grid, (fftw_complex *)t->grid, FFTW_ESTIMATE);
  if (!plan) return OUT_OF_MEMORY();
  fftw_execute(plan);
  fftw_destroy_plan(plan);
  for (size_t row = 0; row < ny * nz; row++)
    for (size_t i = 0; 2 * i <= nx; i++) {
      const double *c = t->grid + row * t->strides[1] + 2 * i;
      const double size = hypot(c[0], c[1]) / (double)(nx * ny * nz);
      const double copies = i == 0 || 2 * i == nx ? 1 : 2; /* FFTW leaves the conjugates out */
      const double k = hypot(hypot(wavenumber(x, i), wavenumber(y, row % ny)), wavenumber(z, row / ny));
      shells->energy[shell_of(k)] += copies * size * size / 2;
    }
  return DPSBP_OK;
}

DpsbpStatus shells_add(Shells *shells, const DpsbpSolver *solver, const double *component) {
  if (shells->count == 0) *shells = shells_of_mesh(solver);
  Transform transform = {0};
  const DpsbpStatus created = transform_create(&transform, solver_mesh(solver));
  DpsbpStatus status = ranks_agree(created);
  if (created == DPSBP_OK && status == DPSBP_OK) {
    fill_grid(&transform, solver, component, transform.dimensions - 1, &(int64_t){0}, transform.grid);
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
