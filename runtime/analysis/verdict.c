#include "runtime/analysis/verdict.h"

#include "runtime/analysis/quantity.h"
#include "runtime/solver/inspect.h"

#include <math.h>
#include <stdlib.h>

static const double RESOLVED_NODES_PER_WAVELENGTH = 10;

static DpsbpStatus quantity_range(DpsbpSolver *solver, const char *name, double range[2]) {
  const size_t nodes = dpsbp_solver_info(solver)->nodes;
  double *values = calloc(nodes, sizeof *values);
  if (!values) return OUT_OF_MEMORY();
  const DpsbpStatus status = dpsbp_solver_quantity(solver, name, values);
  range[0] = range[1] = values[0];
  for (size_t i = 0; i < nodes; i++)
    range[0] = fmin(range[0], values[i]), range[1] = fmax(range[1], values[i]);
  free(values);
  return status;
}

/* While a keeps its sign, the integral of |a| v^2 is conserved. Otherwise d/dt |v|^2 = -(v, a_x v). */
DpsbpStatus continuous_bound(DpsbpSolver *solver, ContinuousBound *bound) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  *bound = (ContinuousBound){.factor = 1};
  if (info->fields != 1 || !solver_is_periodic(solver) || info->problem.dimensions != 1 ||
      !quantity_exists(info, "transport_speed") || !quantity_exists(info, "transport_gradient"))
    return DPSBP_OK;
  double a[2], gradient[2];
  TRY(quantity_range(solver, "transport_speed", a));
  TRY(quantity_range(solver, "transport_gradient", gradient));
  bound->known = true;
  if (a[0] > 0 || a[1] < 0)
    bound->factor = sqrt(fmax(a[1] / a[0], a[0] / a[1]));
  else
    bound->rate = fmax(0, -gradient[0] / 2);
  return DPSBP_OK;
}

double neutral_growth(const Spectrum *spectrum) {
  return fmax(1e-12 * spectrum->radius, spectrum->values[0].residual);
}

/* A wave of n nodes has |v[i+1] - v[i]| = 2 sin(pi / n) |v[i]|. */
double nodes_per_wavelength(const Mesh *mesh, int32_t fields, const double complex *mode) {
  const int64_t count = mesh_total_nodes(mesh) * fields;
  double size = 0, roughest = 0;
  for (int64_t k = 0; k < count; k++) size += pow(cabs(mode[k]), 2);
  for (int64_t d = 0, stride = 1; d < mesh->dimensions; d++) {
    const int64_t length = mesh_axis_nodes(mesh, (int32_t)d);
    double along = 0;
    for (int64_t k = 0; k < count; k++) {
      const bool wraps = k / stride % length + 1 == length;
      if (!wraps || !mesh->bounded[d])
        along += pow(cabs(mode[k + (wraps ? 1 - length : 1) * stride] - mode[k]), 2);
    }
    roughest = fmax(roughest, along), stride *= length;
  }
  return M_PI / asin(fmin(1, sqrt(roughest / size) / 2));
}

DpsbpStatus verdict_reach(DpsbpSolver *solver, const Spectrum *spectrum, Verdict *verdict) {
  verdict->rightmost = spectrum->values[0];
  verdict->grows = verdict->rightmost.re > neutral_growth(spectrum);
  verdict->nodes_per_wavelength =
      nodes_per_wavelength(solver_mesh(solver), dpsbp_solver_info(solver)->fields, spectrum->mode);
  verdict->resolved = verdict->nodes_per_wavelength >= RESOLVED_NODES_PER_WAVELENGTH;
  return continuous_bound(solver, &verdict->bound);
}

void eigenvalue_describe(Eigenvalue value, Text *text) {
  text_printf(text, "%.6g", value.re);
  if (value.im != 0) text_printf(text, " ± %.6gi", fabs(value.im));
}

static void describe_growth(const Verdict *verdict, Text *text) {
  const double rate = verdict->rightmost.re;
  text_printf(text, "Unstable: the fastest mode grows at rate %.6g, and doubles in a time of %.3g.\n", rate,
              M_LN2 / rate);
  if (verdict->resolved)
    text_printf(text,
                "It is resolved (%.3g nodes a wavelength), so it may be physical: a finer mesh will tell.\n",
                verdict->nodes_per_wavelength);
  else
    text_printf(text, "It lives at the grid scale (%.3g nodes a wavelength), which points to the scheme.\n",
                verdict->nodes_per_wavelength);
}

static void describe_bound(const Verdict *verdict, Text *text) {
  const ContinuousBound *bound = &verdict->bound;
  if (bound->rate > 0)
    text_printf(text, "The continuous problem's bound on the growth rate is %.6g", bound->rate);
  else
    text_printf(text,
                "The continuous problem's bound on the growth rate is 0 (a norm rises %.3g-fold at most)",
                bound->factor);
  const bool exceeds = verdict->grows && verdict->rightmost.re > bound->rate;
  text_printf(text, ": the scheme %s it.\n", exceeds ? "exceeds" : "keeps");
}

void verdict_describe(const Verdict *verdict, Text *text) {
  if (verdict->grows)
    describe_growth(verdict, text);
  else
    text_printf(text, "Stable: no mode grows beyond round-off (the growth rate is %.2g).\n",
                verdict->rightmost.re);
  if (verdict->bound.known) describe_bound(verdict, text);
}
