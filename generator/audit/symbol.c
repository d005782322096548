#include "generator/audit/symbol.h"

#include "common/error.h"
#include "generator/design/figures.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

/* Beyond it, an eigenvalue problem for every wave is too slow, and the curves are left empty. */
enum { LARGEST_BLOCH_ELEMENT = 64 };

double symbol_wave_number(size_t k) { return M_PI * (double)k / (SYMBOL_POINTS - 1); }

static void record(Symbol *symbol, size_t k, double complex sigma) {
  symbol->frequency[k] = cabs(sigma);
  symbol->damping[k] = -creal(sigma);
}

static DpsbpStatus measure_stencil(const Matrices *m, Shape shape, double spacing, Symbol *symbol) {
  const int32_t middle = (m->nodes - 1) / 2;
  double *stencil = calloc((size_t)shape.width, sizeof *stencil);
  if (!stencil) return OUT_OF_MEMORY();
  for (int32_t k = 0; k < shape.width; k++)
    stencil[k] = spacing * mpq_get_d(m->d_plus[middle * m->nodes + middle + shape.first + k]);
  for (size_t k = 0; k < SYMBOL_POINTS; k++)
    record(symbol, k, stencil_symbol(stencil, shape.first, shape.width, symbol_wave_number(k)));
  symbol->dispersion_error = dispersion_error(stencil, shape.first, shape.width);
  free(stencil);
  return DPSBP_OK;
}

/* How much of a mode is the wave itself, in the H norm. */
static double likeness(const Matrices *m, const double complex *mode, double per_length) {
  double complex overlap = 0;
  double norm = 0;
  for (int32_t i = 0; i < m->nodes; i++) {
    const double h = mpq_get_d(m->h[i]), x = mpq_get_d(m->x[i]) - mpq_get_d(m->x[0]);
    overlap += h * mode[i] * cexp(-I * per_length * x);
    norm += h * creal(mode[i] * conj(mode[i]));
  }
  return cabs(overlap) / sqrt(norm);
}

/* In an endless row of elements, a wave finds the next element like this one but for a phase. Of the modes of
 * D+ with that coupling, the one most like the wave gives sigma. */
static DpsbpStatus bloch_symbol(const Matrices *m, double spacing, double kappa, double complex *work,
                                double complex *sigma) {
  const size_t n = (size_t)m->nodes;
  double complex *a = work, *modes = a + n * n, *eigenvalues = modes + n * n;
  for (size_t i = 0; i < n * n; i++) a[i % n * n + i / n] = spacing * mpq_get_d(m->d_plus[i]);
  const double penalty = spacing / mpq_get_d(m->h[n - 1]);
  a[n - 1] += penalty * cexp(I * kappa * (double)(n - 1));
  a[n * n - 1] -= penalty;
  if (LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'V', m->nodes, a, m->nodes, eigenvalues, NULL, 1, modes,
                    m->nodes) != 0)
    return FAIL(DPSBP_FAILED, "the eigenvalues of the element did not converge");
  double best = 0;
  for (size_t k = 0; k < n; k++) {
    const double share = likeness(m, modes + k * n, kappa / spacing);
    if (share > best) *sigma = eigenvalues[k];
    best = fmax(best, share);
  }
  return DPSBP_OK;
}

static DpsbpStatus measure_element(const Matrices *m, double spacing, Symbol *symbol) {
  const size_t n = (size_t)m->nodes;
  double complex *work = calloc(2 * n * n + n, sizeof *work);
  DpsbpStatus status = work ? DPSBP_OK : OUT_OF_MEMORY();
  for (size_t k = 0; status == DPSBP_OK && k < SYMBOL_POINTS; k++) {
    double complex sigma = NAN;
    if (n <= LARGEST_BLOCH_ELEMENT) status = bloch_symbol(m, spacing, symbol_wave_number(k), work, &sigma);
    record(symbol, k, sigma);
  }
  symbol->dispersion_error = NAN;
  free(work);
  return status;
}

DpsbpStatus symbol_measure(const Matrices *matrices, Shape shape, double spacing, Symbol *symbol) {
  return shape.width > 0 ? measure_stencil(matrices, shape, spacing, symbol)
                         : measure_element(matrices, spacing, symbol);
}
