#include "generator/design/design.h"

#include "common/blas.h"
#include "generator/design/direct.h"
#include "generator/design/figures.h"
#include "generator/design/search.h"
#include "generator/operator/closure.h"
#include "generator/operator/stencil.h"

#include <math.h>

enum { GAP_PLACES = 7 };

/* With fewer rows than give this least weight, as a share of the least gap, the radius grows fast. */
static const double sound_weight = 0.24;

static int32_t larger(int32_t a, int32_t b) { return a > b ? a : b; }

static DpsbpStatus choose_stencil(OperatorSpec *spec) {
  if (spec->has_stencil) return stencil_check(spec);
  if (spec->family == FAMILY_DRP) return interior_minimax(spec);
  stencil_derive(spec, NULL);
  return DPSBP_OK;
}

/* An interior row must not reach a shifted node. */
static int32_t rows_for_stencil(const OperatorSpec *spec) { return spec_reach(spec) + spec->gap_count; }

/* Below 2 b rows the weights are overdetermined; only the three-point central stencil gets by. */
static int32_t rows_for_order(const OperatorSpec *spec) {
  const bool classic = spec->family == FAMILY_CENTRAL && spec->order == 2 && spec->gap_count == 0;
  return classic ? 1 : 2 * spec_boundary_order(spec);
}

static int32_t usual_rows(const OperatorSpec *spec) {
  int32_t rows = larger(rows_for_order(spec) + (spec->family == FAMILY_DRP ? 2 : 0), rows_for_stencil(spec));
  for (int32_t i = 0; i < spec->pin_count; i++)
    rows = larger(rows, larger(spec->pins[i].row, spec->pins[i].column) + 1);
  return rows;
}

/* Open gaps start at 1. Gives the least gap. */
static double set_gaps(const OperatorSpec *spec, double *parameters) {
  double least = 1;
  for (int32_t i = 0; i < spec->gap_count; i++)
    least = fmin(least, parameters[i] = spec->has_gaps ? rational_double(spec->gaps[i]) : 1);
  return least;
}

/* The fewest rows from `least` on that give sound weights, or failing that positive ones. */
static DpsbpStatus sound_rows(const OperatorSpec *spec, int32_t least, int32_t *rows) {
  double parameters[MOST_PARAMETERS], best = 0;
  const double least_gap = set_gaps(spec, parameters);
  *rows = least;
  if (least == 1) return DPSBP_OK;
  TRY(blas_prepare());
  for (int32_t r = least; r <= MOST_ROWS && best < sound_weight * least_gap; r++) {
    const Model model = model_of(spec, r);
    double weight = 0;
    TRY(direct_weights(&model, parameters, &weight));
    if (weight > best) *rows = r;
    best = fmax(best, weight);
  }
  if (best > 0) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "order %d has no positive weights with these gaps and this stencil, for any rows up "
              "to %d; bring the gaps nearer to 1, or leave them or the stencil out",
              spec->order, MOST_ROWS);
}

static DpsbpStatus choose_rows(OperatorSpec *spec) {
  if (spec->order == 1 && (spec->rows > 1 || spec->gap_count > 0))
    return FAIL(DPSBP_BAD_INPUT, "order 1 has one boundary row on a uniform grid; leave out rows and gaps");
  int32_t advice = usual_rows(spec);
  if (spec->rows >= larger(rows_for_order(spec), rows_for_stencil(spec))) return DPSBP_OK;
  if (spec->rows || !spec->has_pins || spec->objective != OBJECTIVE_TRUNCATION)
    TRY(sound_rows(spec, advice, &advice));
  if (!spec->rows) {
    spec->rows = advice;
    return DPSBP_OK;
  }
  if (spec->rows < rows_for_order(spec))
    return FAIL(DPSBP_BAD_INPUT, "rows: order %d has no closure with %d rows; use %d", spec->order,
                spec->rows, advice);
  return FAIL(DPSBP_BAD_INPUT, "rows: with %d rows, the interior stencil would reach %s; use %d", spec->rows,
              spec->gap_count ? "a shifted node" : "past the boundary", advice);
}

static DpsbpStatus refuse_rows(const OperatorSpec *spec) {
  int32_t advice = 0;
  TRY(sound_rows(spec, spec->rows, &advice));
  return FAIL(DPSBP_BAD_INPUT, "rows: order %d has no positive weights with %d rows; use %d", spec->order,
              spec->rows, advice);
}

static DpsbpStatus choose_closure(OperatorSpec *spec) {
  TRY(blas_prepare());
  const Model model = model_of(spec, spec->rows);
  double parameters[MOST_PARAMETERS] = {0}, closure[MOST_PINS], weight = 0;
  set_gaps(spec, parameters);
  TRY(direct_closure(&model, parameters, &weight));
  if (weight <= 0 && spec->has_gaps) return refuse_rows(spec);
  if (spec->objective != OBJECTIVE_TRUNCATION) TRY(search_closure(spec, &model, parameters));
  for (int32_t i = 0; !spec->has_gaps && i < spec->gap_count; i++) {
    rational_round(spec->gaps[i], parameters[i], GAP_PLACES);
    parameters[i] = rational_double(spec->gaps[i]);
  }
  spec->has_gaps = true;
  model_closure(&model, parameters, closure);
  return closure_pin(spec, closure);
}

/* Whether the closure has parameters that are ours to choose. */
static DpsbpStatus is_open(OperatorSpec *spec, bool *open) {
  const int32_t b = spec_boundary_order(spec), corner = spec->rows - b - 1;
  const bool has_freedom = corner > (spec->family == FAMILY_CENTRAL) || (b > 0 && spec->rows > 2 * b);
  *open = !spec->has_gaps || (!spec->has_pins && has_freedom);
  if (!spec->has_pins || spec->objective == OBJECTIVE_TRUNCATION) return DPSBP_OK;
  if (!spec->has_gaps && spec->pin_count)
    return FAIL(DPSBP_BAD_INPUT,
                "pins: their meaning changes with the gaps; list the gaps, or remove the pins");
  int32_t freedom = 1;
  if (spec->has_gaps) TRY(closure_freedom(spec, &freedom));
  *open = freedom > 0;
  return DPSBP_OK;
}

/* On long blocks the spectrum follows the interior's symbol, whatever the closure. */
static double interior_radius(const OperatorSpec *spec) {
  const Interior interior = interior_of(spec);
  double radius = 0;
  for (int32_t i = 1; i <= 256; i++)
    radius = fmax(radius, cabs(stencil_symbol(interior.c, interior.first, interior.width, M_PI * i / 256)));
  return radius;
}

DpsbpStatus design_complete(OperatorSpec *spec) {
  const bool open_stencil = spec->family == FAMILY_DRP && !spec->has_stencil;
  operator_spec_print_request(&spec->request, spec);
  TRY(text_status(&spec->request));
  TRY(choose_stencil(spec));
  TRY(choose_rows(spec));
  bool open = false;
  TRY(is_open(spec, &open));
  if (!open && !open_stencil) text_clear(&spec->request);
  return open ? choose_closure(spec) : DPSBP_OK;
}

DpsbpStatus design_check_radius(const OperatorSpec *spec, double radius) {
  if (radius <= spec->max_radius) return DPSBP_OK;
  const bool searched = spec->objective != OBJECTIVE_TRUNCATION;
  const char *other =
      searched ? ", or more rows or starts" : ", or objective = \"wave\" and no pins to search under the cap";
  if (spec->max_radius < 0.8 * interior_radius(spec))
    other = "; the interior stencil alone is far over the cap";
  return FAIL(DPSBP_BAD_INPUT, "max_radius: the %s spectral radius is %.4g, over %g; use max_radius = %g%s",
              searched ? "least found" : "operator's", radius, spec->max_radius, ceil(100 * radius) / 100,
              other);
}
