#include "generator/audit/figures.h"

#include "common/blas.h"
#include "common/error.h"
#include "generator/audit/ring.h"
#include "generator/design/figures.h"

#include <math.h>
#include <stdlib.h>

/* ---- Leading error terms ---- */

/* The sum over j of D(row, j) (x(j) - x(row))^degree / degree!, less what the derivative would give. */
static double taylor_coefficient(const Ends *ends, bool plus, int32_t row, int32_t degree,
                                 const mpq_t spacing) {
  const Matrices *m = ends->matrices;
  mpq_t *d = plus ? m->d_plus : m->d_minus;
  mpq_t sum, term;
  mpq_inits(sum, term, NULL);
  for (int32_t j = 0; j < m->nodes; j++) {
    if (mpq_sgn(d[row * m->nodes + j]) == 0) continue;
    ends_distance(ends, row, j, plus, term);
    mpq_div(term, term, spacing);
    mpz_pow_ui(mpq_numref(term), mpq_numref(term), (unsigned long)degree);
    mpz_pow_ui(mpq_denref(term), mpq_denref(term), (unsigned long)degree);
    mpq_mul(term, term, d[row * m->nodes + j]);
    mpq_add(sum, sum, term);
  }
  mpq_mul(sum, sum, spacing);
  const double coefficient = (mpq_get_d(sum) - (degree == 1)) / tgamma(degree + 1);
  mpq_clears(sum, term, NULL);
  return coefficient;
}

/* Over the rows from `first` to `last`; of equals, rounding apart, the first. */
static ErrorTerm error_term(const Matrices *m, int32_t first, int32_t last, int32_t order,
                            const mpq_t spacing) {
  ErrorTerm term = {.order = order, .plus_row = first + 1, .minus_row = first + 1};
  Ends ends;
  ends_init(&ends, m);
  for (int32_t row = first; row <= last; row++) {
    const double plus = taylor_coefficient(&ends, true, row, order + 1, spacing);
    const double minus = taylor_coefficient(&ends, false, row, order + 1, spacing);
    if (fabs(plus) > fabs(term.plus) * (1 + 1e-6)) term.plus = plus, term.plus_row = row + 1;
    if (fabs(minus) > fabs(term.minus) * (1 + 1e-6)) term.minus = minus, term.minus_row = row + 1;
  }
  ends_clear(&ends);
  return term;
}

/* ---- The factor (p + 1)/2 of gamma_opt ---- */

static bool has_dissipation(const Matrices *m, double rounding) {
  const size_t n = (size_t)m->nodes;
  for (size_t i = 0; i < n * n; i++)
    if (mpq_get_d(m->h[i / n]) * fabs(mpq_get_d(m->d_plus[i]) - mpq_get_d(m->d_minus[i])) > 2 * rounding)
      return true;
  return false;
}

/* Whether j D(j) / Ds(j) is the factor at every offset j > 0 of the interior. */
static bool stencil_has_factor(const Matrices *m, Shape shape, double factor, double rounding) {
  const int32_t middle = (m->nodes - 1) / 2, diagonal = middle * m->nodes + middle;
  for (int32_t j = 1; j <= shape.reach; j++) {
    const double plus = mpq_get_d(m->d_plus[diagonal + j]), minus = mpq_get_d(m->d_minus[diagonal + j]);
    const double defect = mpq_get_d(m->h[middle]) * (j * (plus + minus) - factor * (plus - minus));
    if (fabs(defect) > 2 * (j + factor) * (rounding + 1e-15)) return false;
  }
  return shape.width > 0;
}

static void measure_gamma(const Matrices *m, Shape shape, double rounding, Figures *f) {
  f->gamma_factor = has_dissipation(m, rounding) ? (f->order + 1) / 2.0 : NAN;
  f->gamma_from_stencil = !isnan(f->gamma_factor) && stencil_has_factor(m, shape, f->gamma_factor, rounding);
}

/* ---- Advection ---- */

/* A step of SSPRK(5,4) multiplies a mode by this: the exponential to fourth order, and then the product of
 * the five weights that lead from one stage to the next. */
static double amplification(double complex z) {
  return cabs(1 + z * (1 + z * (1.0 / 2 + z * (1.0 / 6 + z * (1.0 / 24 + z * 0.004477718303076)))));
}

/* The step at which the first eigenvalue leaves the stable region, which lies within |z| < 6. */
static double stable_step(const double complex *eigenvalues, int32_t count) {
  double step = INFINITY;
  for (int32_t k = 0; k < count; k++) {
    /* A.3 and A.4 hold, so a positive real part is rounding. */
    const double complex lambda = fmin(creal(eigenvalues[k]), 0) + I * cimag(eigenvalues[k]);
    if (cabs(lambda) * step < 1 || cabs(lambda) < 1e-9) continue;
    double reach = 0;
    for (int32_t decimal = 1; decimal <= 10; decimal++) {
      const double stride = pow(10, -decimal);
      while (amplification((reach + stride) * lambda / cabs(lambda)) <= 1 + 1e-12) reach += stride;
    }
    step = fmin(step, reach / cabs(lambda));
  }
  return step;
}

static DpsbpStatus measure_mesh(const Matrices *mesh, double spacing, Figures *f) {
  double complex *eigenvalues = calloc((size_t)mesh->nodes, sizeof *eigenvalues);
  if (!eigenvalues) return OUT_OF_MEMORY();
  const DpsbpStatus status = advection_spectrum(mesh, eigenvalues);
  const double mean_gap = (mpq_get_d(mesh->x[mesh->nodes - 1]) - mpq_get_d(mesh->x[0])) / (mesh->nodes - 1);
  if (status == DPSBP_OK) f->stable_step = stable_step(eigenvalues, mesh->nodes) * mean_gap / spacing;
  free(eigenvalues);
  return status == DPSBP_OK ? wave_error(mesh, &f->wave_error) : status;
}

/* One element is too short for the waves, so a row of them makes up about the same node count. */
static DpsbpStatus measure_block(const Matrices *block, double spacing, double rounding, Figures *f) {
  f->nodes = block->nodes;
  f->elements = block->nodes < FIGURE_NODES ? (2 * FIGURE_NODES + block->nodes) / (2 * block->nodes) : 1;
  TRY(coupled_check(block, rounding, f->coupled));
  TRY(spectral_radius(block, &f->spectral_radius));
  Matrices *mesh = NULL;
  TRY(shape_couple(block, f->elements, false, &mesh));
  const DpsbpStatus status = measure_mesh(mesh, spacing, f);
  matrices_destroy(mesh);
  return status;
}

/* The solver has no coupling for the other kinds, so they stand alone. */
static DpsbpStatus measure_ring(const Matrices *m, double spacing, Figures *f) {
  Ring ring;
  TRY(ring_init(&ring, m));
  f->nodes = m->nodes, f->elements = 1, f->wave_error = NAN;
  double complex *eigenvalues = calloc((size_t)m->nodes, sizeof *eigenvalues);
  const DpsbpStatus status =
      eigenvalues ? ring_advection_spectrum(&ring, spacing, eigenvalues) : OUT_OF_MEMORY();
  if (status == DPSBP_OK) f->stable_step = stable_step(eigenvalues, m->nodes);
  for (int32_t k = 0; status == DPSBP_OK && k < m->nodes; k++)
    f->spectral_radius = fmax(f->spectral_radius, cabs(eigenvalues[k]));
  free(eigenvalues);
  ring_clear(&ring);
  return status;
}

double largest_rounding(const Matrices *m, const Matrices *uncertainty) {
  const size_t n = (size_t)m->nodes;
  double largest = 0;
  for (size_t i = 0; uncertainty && i < n * n; i++) {
    const double size = fabs(mpq_get_d(m->d_plus[i])) + fabs(mpq_get_d(m->d_minus[i]));
    const double error = mpq_get_d(uncertainty->d_plus[i]) + mpq_get_d(uncertainty->d_minus[i]);
    largest = fmax(largest, mpq_get_d(m->h[i / n]) * error + mpq_get_d(uncertainty->h[i / n]) * size);
  }
  return largest;
}

static DpsbpStatus measure_sized(const Matrices *m, const Matrices *uncertainty, double defect,
                                 double spacing, Figures *f) {
  TRY(second_measure(m, uncertainty, defect, spacing, &f->second));
  return ends_kind(m) == ENDS_ON_NODES ? measure_block(m, spacing, largest_rounding(m, uncertainty), f)
                                       : measure_ring(m, spacing, f);
}

DpsbpStatus figures_measure(const Matrices *m, const Matrices *uncertainty, Shape shape,
                            const Verification *verification, Figures *f) {
  TRY(blas_prepare());
  const int32_t middle = (m->nodes - 1) / 2;
  mpq_t exact_spacing;
  mpq_init(exact_spacing);
  shape_spacing(m, shape, exact_spacing);
  const double spacing = mpq_get_d(exact_spacing), rounding = largest_rounding(m, uncertainty);
  f->interior = error_term(m, middle, middle, verification->interior_order, exact_spacing);
  f->boundary = error_term(m, 0, m->nodes - 1, verification->boundary_order, exact_spacing);
  mpq_clear(exact_spacing);
  const bool lobatto = shape.width == 0 && ends_kind(m) != ENDS_PERIODIC &&
                       verification->quadrature_degree >= 2 * m->nodes - 3;
  f->order = lobatto ? m->nodes - 1 : verification->interior_order;
  measure_gamma(m, shape, rounding, f);
  TRY(symbol_measure(m, shape, spacing, &f->symbol));
  const double defect = verification->order_defect;
  if (shape.width == 0 || shape.rows == 0) return measure_sized(m, uncertainty, defect, spacing, f);
  /* The middle row of D- D+ must be clear of the closures. */
  const int32_t clear = 2 * (shape.rows + shape.reach) + 1,
                nodes = clear > FIGURE_NODES ? clear : FIGURE_NODES;
  Matrices *block = NULL, *allowed = NULL;
  DpsbpStatus status = matrices_resize(m, shape.rows, nodes, &block);
  if (status == DPSBP_OK && uncertainty)
    status = shape_resize_uncertainty(uncertainty, shape, nodes, &allowed);
  if (status == DPSBP_OK) status = measure_sized(block, allowed, defect, spacing, f);
  matrices_destroy(block);
  matrices_destroy(allowed);
  return status;
}
