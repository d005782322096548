#include "generator/design/design.h"

#include "generator/operator/stencil.h"

DpsbpStatus design_complete(OperatorSpec *spec) {
  if (spec->has_stencil) TRY(stencil_check(spec));
  if (!spec->has_stencil) stencil_derive(spec, NULL);
  const int32_t usual = 2 * spec_boundary_order(spec) + (spec->family == FAMILY_DRP ? 2 : 0);
  if (!spec->rows) spec->rows = usual ? usual : 1;
  if (spec->rows < spec_reach(spec) + spec->gap_count)
    return FAIL(DPSBP_BAD_INPUT, "rows: use at least %d", spec_reach(spec) + spec->gap_count);
  return DPSBP_OK;
}

DpsbpStatus design_check_radius(const OperatorSpec *spec, double radius) {
  if (radius <= spec->max_radius) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "max_radius: the spectral radius is %.3f", radius);
}
