#include "runtime/output/round_off.h"

#include "common/error.h"
#include "runtime/case/case.h"
#include "runtime/case/grid.h"
#include "runtime/output/quantity.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The errors of the steps add up as a random walk does. */
double round_off_in_number(double size, int64_t steps) {
  return 32 * DBL_EPSILON * sqrt((double)steps + 1) * size;
}

typedef struct {
  DpsbpSolver *solver;
  size_t fields, nodes;
  double *before, *after;   /* each the size of a state; the second holds the noisy one first */
  double noise[MOST_NAMES]; /* by field */
} Probe;

static double largest_difference(const double *a, const double *b, size_t count) {
  double largest = 0;
  for (size_t i = 0; i < count; i++) largest = fmax(largest, fabs(a[i] - (b ? b[i] : 0)));
  return ranks_max(largest);
}

/* Signs without a pattern, and the same on any number of ranks. */
static double sign_at(int64_t node, size_t field) {
  uint64_t bits = ((uint64_t)node * MOST_NAMES + field + 1) * UINT64_C(0x9e3779b97f4a7c15);
  bits = (bits ^ bits >> 29) * UINT64_C(0x9e3779b97f4a7c15);
  return bits >> 63 ? 1 : -1;
}

/* Evaluates at the present state, and at that state with the noise added. */
static DpsbpStatus respond(const Probe *probe, const char *name) {
  dpsbp_solver_get_state(probe->solver, probe->after);
  for (size_t i = 0; i < probe->nodes; i++) {
    const int64_t node = dpsbp_solver_node_index(probe->solver, i);
    for (size_t k = 0; k < probe->fields; k++)
      probe->after[k * probe->nodes + i] += sign_at(node, k) * probe->noise[k];
  }
  solver_release(probe->solver);
  TRY(quantity_of_state(probe->solver, NULL, name, probe->before));
  solver_release(probe->solver);
  return quantity_of_state(probe->solver, probe->after, name, probe->after);
}

/* A field has the round-off of its own sums, and what the last bits of all fields feed it through the rate.
 */
static DpsbpStatus measure(Probe *probe, const char *name, double *level) {
  enum { LAST_BITS = 16 };
  const DpsbpClock clock = dpsbp_solver_clock(probe->solver);
  const size_t n = probe->nodes;
  double sizes[MOST_NAMES];
  dpsbp_solver_get_state(probe->solver, probe->after);
  for (size_t k = 0; k < probe->fields; k++) {
    sizes[k] = largest_difference(&probe->after[k * n], NULL, n);
    probe->noise[k] = LAST_BITS * DBL_EPSILON * sizes[k];
  }
  TRY(respond(probe, NULL));
  for (size_t k = 0; k < probe->fields; k++) {
    const double feed = largest_difference(&probe->after[k * n], &probe->before[k * n], n) / LAST_BITS;
    probe->noise[k] = round_off_in_number(sizes[k], clock.steps) + feed * fabs(clock.time);
  }
  TRY(respond(probe, name));
  *level = largest_difference(probe->after, probe->before, n);
  return DPSBP_OK;
}

double round_off_in_quantity(DpsbpSolver *solver, const char *name) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  Probe probe = {solver, (size_t)info->fields, info->nodes, .before = NULL};
  if (grid_allocate(solver, 2 * info->fields, &probe.before) != DPSBP_OK) return 0;
  probe.after = probe.before + probe.fields * probe.nodes;
  double level = 0;
  const DpsbpStatus status = measure(&probe, name, &level);
  free(probe.before);
  return status == DPSBP_OK && isfinite(level) ? level : 0;
}
