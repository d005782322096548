#include "generator/audit/symbol.h"

#include "common/error.h"
#include "generator/audit/ring.h"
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
static double likeness(const Ring *r, const double complex *mode, double per_length) {
  double complex overlap = 0;
  double norm = 0;
  for (int32_t i = 0; i < r->n; i++) {
    overlap += r->h[i] * mode[i] * cexp(-I * per_length * r->x[i]);
    norm += r->h[i] * creal(mode[i] * conj(mode[i]));
  }
  return cabs(overlap) / sqrt(norm);
}

/* In an endless row of elements, a wave finds the next element like this one but for a phase. Of the modes of
 * D+ with that coupling, the one most like the wave gives sigma. */
static DpsbpStatus bloch_symbol(const Ring *r, double spacing, double kappa, double complex *work,
                                double complex *sigma) {
  const size_t n = (size_t)r->n;
  double complex *a = work, *modes = a + n * n, *eigenvalues = modes + n * n;
  const double complex phase = cexp(I * kappa * r->length / spacing);
  for (size_t i = 0; i < n; i++)
    for (size_t j = 0; j < n; j++)
      a[j * n + i] =
          spacing * (r->plus[i * n + j] + r->upper[i] / r->h[i] * (phase * r->lower[j] - r->upper[j]));
  if (LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'V', r->n, a, r->n, eigenvalues, NULL, 1, modes, r->n) != 0)
    return FAIL(DPSBP_FAILED, "the eigenvalues of the element did not converge");
  double best = 0;
  for (size_t k = 0; k < n; k++) {
    const double share = likeness(r, modes + k * n, kappa / spacing);
    if (share > best) *sigma = eigenvalues[k];
    best = fmax(best, share);
  }
  return DPSBP_OK;
}

static DpsbpStatus measure_element(const Matrices *m, double spacing, Symbol *symbol) {
  const size_t n = (size_t)m->nodes;
  const bool coupled = n <= LARGEST_BLOCH_ELEMENT && ends_kind(m) != ENDS_PERIODIC;
  Ring ring;
  TRY(ring_init(&ring, m));
  double complex *work = calloc(2 * n * n + n, sizeof *work);
  DpsbpStatus status = work ? DPSBP_OK : OUT_OF_MEMORY();
  for (size_t k = 0; status == DPSBP_OK && k < SYMBOL_POINTS; k++) {
    double complex sigma = NAN;
    if (coupled) status = bloch_symbol(&ring, spacing, symbol_wave_number(k), work, &sigma);
    record(symbol, k, sigma);
  }
  symbol->dispersion_error = NAN;
  free(work);
  ring_clear(&ring);
  return status;
}

DpsbpStatus symbol_measure(const Matrices *matrices, Shape shape, double spacing, Symbol *symbol) {
  return shape.width > 0 ? measure_stencil(matrices, shape, spacing, symbol)
                         : measure_element(matrices, spacing, symbol);
}
