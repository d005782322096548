/* All is done on Q+ = H D+ - B/2, from which D- follows by A.3. It is Toeplitz but for a corner at either
 * end; an element is all corner. */
#include "generator/audit/repair.h"

#include "generator/operator/rational.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

enum { LONG_BLOCK = 256, WAVES = 4096, MARGINS = 5 };

typedef struct {
  int32_t rows, reach;
  int32_t nodes;  /* of the repaired matrices */
  mpq_t *corner;  /* [rows][rows] */
  mpq_t *stencil; /* at the offset 0 */
} Pattern;

static int32_t pattern_size(const Pattern *p) { return p->rows * p->rows + 2 * p->reach + 1; }

/* On n nodes; NULL outside the band. */
static mpq_ptr entry(const Pattern *p, int32_t n, int32_t i, int32_t j) {
  if (i < p->rows && j < p->rows) return p->corner[i * p->rows + j];
  if (i >= n - p->rows && j >= n - p->rows) return p->corner[(n - 1 - j) * p->rows + n - 1 - i];
  return abs(j - i) <= p->reach ? p->stencil[j - i] : NULL;
}

/* The table has Q+(i, j) in H D+ and in H D-, where B/2 cancels between the two. */
static void add_readings(const Matrices *m, int32_t i, int32_t j, mpq_t sum) {
  rational_add_product(sum, m->h[i], m->d_plus[i * m->nodes + j]);
  rational_subtract_product(sum, m->h[j], m->d_minus[j * m->nodes + i]);
}

static void take_means(const Matrices *m, const Pattern *p) {
  const int32_t last = m->nodes - 1, middle = last / 2;
  for (int32_t k = 0; k < pattern_size(p); k++) mpq_set_ui(p->corner[k], 0, 1);
  for (int32_t i = 0; i < p->rows; i++)
    for (int32_t j = 0; j < p->rows; j++) {
      mpq_ptr q = p->corner[i * p->rows + j];
      add_readings(m, i, j, q);
      add_readings(m, last - j, last - i, q);
      mpq_div_2exp(q, q, 2);
    }
  for (int32_t k = -p->reach; p->reach > 0 && k <= p->reach; k++) {
    rational_add_product(p->stencil[k], m->h[middle], m->d_plus[middle * m->nodes + middle + k]);
    rational_subtract_product(p->stencil[k], m->h[middle], m->d_minus[middle * m->nodes + middle - k]);
    mpq_div_2exp(p->stencil[k], p->stencil[k], 1);
  }
}

/* The first column of S, with the sum of zero and the parity that a mode has. */
static void find_mode(const Pattern *p, mpq_t *mode) {
  const int32_t n = p->nodes;
  mpq_t mean;
  mpq_init(mean);
  for (int32_t i = 0; i < n; i++) mpq_add(mode[i], entry(p, n, i, 0), entry(p, n, 0, i));
  const bool even = mpq_sgn(mode[0]) == mpq_sgn(mode[n - 1]);
  for (int32_t i = 0; 2 * i < n; i++) {
    (even ? mpq_add : mpq_sub)(mode[i], mode[i], mode[n - 1 - i]);
    mpq_div_2exp(mode[i], mode[i], 1);
    (even ? mpq_set : mpq_neg)(mode[n - 1 - i], mode[i]);
  }
  for (int32_t i = 0; i < n; i++) mpq_add(mean, mean, mode[i]);
  rational_scale(mean, 1, n);
  for (int32_t i = 0; i < n; i++) mpq_sub(mode[i], mode[i], mean);
  mpq_clear(mean);
}

/* An element that damps one mode has a faster kernel, so its rounding must not spoil that. */
static void keep_one_mode(const Pattern *p, double rounding) {
  const int32_t n = p->nodes;
  mpq_t *mode = rationals_create(n), *change = rationals_create(n * n);
  find_mode(p, mode);
  bool near = mpq_sgn(mode[0]) < 0;
  for (int32_t k = 0; near && k < n * n; k++) {
    mpq_mul(change[k], mode[k / n], mode[k % n]);
    mpq_div(change[k], change[k], mode[0]);
    mpq_sub(change[k], change[k], entry(p, n, k / n, k % n));
    mpq_sub(change[k], change[k], entry(p, n, k % n, k / n));
    mpq_div_2exp(change[k], change[k], 1);
    near = fabs(mpq_get_d(change[k])) <= 2 * rounding;
  }
  for (int32_t k = 0; near && k < n * n; k++) mpq_add(p->corner[k], p->corner[k], change[k]);
  rationals_destroy(mode, n);
  rationals_destroy(change, n * n);
}

/* Rounding leaves S with minute eigenvalues of either sign. With its row sums at zero, raising the entries
 * off its diagonal by as much as they may be off outweighs that. */
static void add_margin(const Pattern *p, double margin) {
  mpq_t amount, sum;
  mpq_inits(amount, sum, NULL);
  mpq_set_d(amount, margin);
  for (int32_t i = 0; i <= p->rows; i++)
    for (int32_t j = i + 1; j < (i < p->rows ? p->rows : i + p->reach + 1); j++) {
      mpq_ptr above = entry(p, INT32_MAX, i, j), below = entry(p, INT32_MAX, j, i);
      mpq_add(sum, above, below);
      if (mpq_sgn(sum) == 0) continue;
      mpq_add(above, above, amount);
      mpq_add(below, below, amount);
    }
  mpq_clears(amount, sum, NULL);
}

/* Constants go to zero if the skew part carries a flux of 1/2 across each gap, and the rows of S sum to zero.
 * The last gap and the last row here stand for the whole interior. */
static void conserve(const Pattern *p) {
  const int32_t n = p->nodes, gaps = p->reach > 0 ? p->rows : p->rows - 1;
  mpq_t excess;
  mpq_init(excess);
  for (int32_t gap = gaps - 1; gap >= 0; gap--) {
    mpq_set_si(excess, -1, 1);
    for (int32_t i = 0; i <= gap; i++)
      for (int32_t j = gap + 1; j < n && entry(p, n, i, j); j++) {
        mpq_add(excess, excess, entry(p, n, i, j));
        mpq_sub(excess, excess, entry(p, n, j, i));
      }
    mpq_div_2exp(excess, excess, 1);
    mpq_sub(entry(p, n, gap, gap + 1), entry(p, n, gap, gap + 1), excess);
    mpq_add(entry(p, n, gap + 1, gap), entry(p, n, gap + 1, gap), excess);
  }
  for (int32_t i = 0; i <= gaps; i++) {
    mpq_set_ui(excess, 0, 1);
    for (int32_t j = 0; j < n; j++) {
      if (!entry(p, n, i, j)) continue;
      mpq_add(excess, excess, entry(p, n, i, j));
      mpq_add(excess, excess, entry(p, n, j, i));
    }
    mpq_div_2exp(excess, excess, 1);
    mpq_sub(entry(p, n, i, i), entry(p, n, i, i), excess);
  }
  mpq_clear(excess);
}

/* ---- A.4 ---- */

static double dissipation(const Pattern *p, int32_t n, int32_t i, int32_t j) {
  return entry(p, n, i, j) ? rational_double(entry(p, n, i, j)) + rational_double(entry(p, n, j, i)) : 0;
}

/* `work` has room for n (n + 1) numbers. */
static bool block_amplifies(const Pattern *p, int32_t n, double allowed, double *work) {
  double *eigenvalues = work + (ptrdiff_t)n * n;
  for (int32_t k = 0; k < n * n; k++) work[k] = dissipation(p, n, k / n, k % n);
  return LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', n, work, n, eigenvalues) != 0 ||
         !(eigenvalues[n - 1] <= allowed * (1 - eigenvalues[0]));
}

static bool stencil_amplifies(const Pattern *p, double allowed) {
  for (int32_t wave = 1; wave <= WAVES; wave++) {
    double growth = 0;
    for (int32_t k = -p->reach; k <= p->reach; k++)
      growth += mpq_get_d(p->stencil[k]) * cos(M_PI * wave * k / WAVES);
    if (growth > allowed) return true;
  }
  return false;
}

/* A node count on which A.4 fails, INT32_MAX for one beyond those tried, or 0. */
static int32_t amplifying_nodes(const Pattern *p, double *work) {
  static const double allowed = 16 * DBL_EPSILON;
  for (int32_t n = p->reach > 0 ? 2 * p->rows : p->nodes; n <= p->nodes; n++)
    if (block_amplifies(p, n, allowed, work)) return n;
  if (p->reach == 0) return 0;
  if (block_amplifies(p, LONG_BLOCK, allowed, work)) return LONG_BLOCK;
  return stencil_amplifies(p, allowed) ? INT32_MAX : 0;
}

/* With the least margin that will do. */
static DpsbpStatus find_pattern(const Matrices *table, const Pattern *p, double rounding) {
  const size_t most = (size_t)(p->nodes > LONG_BLOCK ? p->nodes : LONG_BLOCK);
  double *work = calloc(most * (most + 1), sizeof *work);
  if (!work) return OUT_OF_MEMORY();
  int32_t nodes = 1;
  for (int32_t k = 0; nodes > 0 && k <= (rounding > 0 ? MARGINS : 0); k++) {
    take_means(table, p);
    if (p->reach == 0) keep_one_mode(p, rounding);
    add_margin(p, k == 0 ? 0 : ldexp(rounding, 2 * (k - MARGINS)));
    conserve(p);
    nodes = amplifying_nodes(p, work);
  }
  free(work);
  if (nodes == 0) return DPSBP_OK;
  if (nodes == INT32_MAX)
    return FAIL(DPSBP_FAILED,
                "A.4 fails on many nodes, since the interior stencil amplifies a wave; mend it");
  return FAIL(DPSBP_FAILED, "A.4 fails on %d nodes, though it holds on the table's %d; mend the dissipation",
              nodes, table->nodes);
}

/* ---- The matrices ---- */

static void lay_grid(const Matrices *table, Shape shape, Matrices *m) {
  const int32_t n = m->nodes, last = table->nodes - 1;
  mpq_t unit, gap;
  mpq_inits(unit, gap, NULL);
  mpq_sub(unit, table->x[last], table->x[0]);
  if (shape.width > 0) shape_spacing(table, shape, unit);
  mpq_mul_2exp(unit, unit, 1); /* for the mean of the two ends */
  for (int32_t i = 0; i < n; i++) {
    const int32_t depth = i < n - 1 - i ? i : n - 1 - i, outer = i < n - i ? i : n - i;
    mpq_set_ui(m->h[i], 1, 1);
    if (depth < shape.rows) {
      mpq_add(m->h[i], table->h[depth], table->h[last - depth]);
      mpq_div(m->h[i], m->h[i], unit);
    }
    if (i == 0) continue;
    mpq_set_ui(gap, 1, 1);
    if (outer < shape.rows) {
      mpq_sub(gap, table->x[outer], table->x[outer - 1]);
      mpq_add(gap, gap, table->x[last - outer + 1]);
      mpq_sub(gap, gap, table->x[last - outer]);
      mpq_div(gap, gap, unit);
    }
    mpq_add(m->x[i], m->x[i - 1], gap);
  }
  mpq_clears(unit, gap, NULL);
}

static void lay_derivatives(const Pattern *p, Matrices *m) {
  const int32_t n = m->nodes;
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j < n; j++) {
      if (!entry(p, n, i, j)) continue;
      mpq_ptr d = m->d_plus[i * n + j];
      if (i == j && (i == 0 || i == n - 1)) mpq_set_si(d, i == 0 ? -1 : 1, 2);
      mpq_add(d, d, entry(p, n, i, j));
      mpq_div(d, d, m->h[i]);
      mpq_neg(m->d_minus[(n - 1 - i) * n + n - 1 - j], d);
    }
}

DpsbpStatus repair_table(const Matrices *table, Shape shape, double rounding, Matrices **repaired) {
  Pattern p = {shape.rows, shape.reach,
               .nodes = shape.width > 0 ? roomy_nodes(shape.rows, shape.reach) : table->nodes};
  p.corner = rationals_create(pattern_size(&p));
  p.stencil = p.corner + pattern_size(&p) - 1 - p.reach;
  DpsbpStatus status = find_pattern(table, &p, rounding);
  if (status == DPSBP_OK) status = matrices_create(p.nodes, repaired);
  if (status == DPSBP_OK) {
    lay_grid(table, shape, *repaired);
    lay_derivatives(&p, *repaired);
  }
  rationals_destroy(p.corner, pattern_size(&p));
  return status;
}
