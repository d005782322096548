#include "generator/audit/kind.h"

#include "common/error.h"
#include "generator/audit/ring.h"

#include <math.h>

/* That an element, or the end of a stencil operator, interpolates from. */
enum { MOST_ELEMENT_NODES = 64, MOST_END_NODES = 12 };

static int32_t count_misfits(const Ring *r) {
  static const double plain = 0.02; /* among entries of B, which are about 1 */
  const int32_t n = r->n;
  int32_t count = 0;
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j < n; j++) {
      const double b = r->upper[i] * r->upper[j] - r->lower[i] * r->lower[j];
      count += !(fabs(r->h[i] * r->plus[i * n + j] + r->h[j] * r->minus[j * n + i] - b) < plain);
    }
  return count;
}

static bool is_candidate(int32_t end_nodes, int32_t nodes) {
  if (end_nodes == 0) return nodes > 2;
  return end_nodes == nodes || (end_nodes > 1 && end_nodes <= MOST_END_NODES && 2 * end_nodes <= nodes);
}

DpsbpStatus kind_find(Matrices *m) {
  Ring ring;
  int32_t best = m->end_nodes = 1;
  TRY(ring_init(&ring, m));
  double overhang = -ring.x[ring.n - 1];
  for (int32_t i = 0; i < ring.n; i++) overhang += ring.h[i];
  /* Another kind needs weights that reach well past the nodes, and under half the misfits. Gauss weights
   * overhang by half a gap, and Radau weights by a quarter. */
  const double gap = fmin(ring.x[1], ring.x[ring.n - 1] - ring.x[ring.n - 2]);
  const int32_t classical = overhang > gap / 10 ? count_misfits(&ring) : 0;
  int32_t fewest = classical > 1 ? (classical + 1) / 2 : 0;
  for (m->end_nodes = 0; fewest > 0 && m->end_nodes <= MOST_ELEMENT_NODES; m->end_nodes++) {
    if (!is_candidate(m->end_nodes, m->nodes)) continue;
    ring_take_ends(&ring, m);
    const int32_t misfits = count_misfits(&ring);
    if (misfits < fewest) fewest = misfits, best = m->end_nodes;
  }
  m->end_nodes = best;
  ring_clear(&ring);
  return DPSBP_OK;
}
