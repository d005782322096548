#include "generator/audit/report.h"

#include <math.h>
#include <string.h>

static const char *const identities[IDENTITY_COUNT] = {
    "A.1  h > 0, and H is a quadrature", "A.2  D+ and D- differentiate polynomials",
    "A.3  H D+ + (H D-)' = B", "A.4  H (D+ - D-) is negative semidefinite"};

static const char *const coupled_identities[COUPLED_COUNT] = {
    "H D is skew-symmetric", "D and U = Ds + J take constants to zero", "D and U conserve",
    "H U is symmetric negative semidefinite"};

static void add_check(Text *text, const char *what, const Check *check) {
  text_printf(text, "  %-42s %-6s %9.2g %9.2g", what, check->holds ? "holds" : "FAILS", check->residual,
              check->allowed);
}

static void add_heading(const Audit *a, Text *text) {
  const Judgement *j = &a->judgement;
  text_printf(text, "%s: %s, on %d nodes, ", text_string(&a->name), audit_passed(a) ? "passes" : "FAILS",
              a->nodes);
  if (j->verification.exact)
    text_add(text, "in exact arithmetic\n");
  else if (a->derived)
    text_printf(text, "at %d bits\n", a->bits);
  else
    text_printf(text, "read to %d digits\n", j->digits);
}

static void add_identities(const Audit *a, Text *text) {
  text_printf(text, "\n%61s %9s%s\n", "residual", "allowed", a->derived ? "  in doubles" : "");
  for (Identity k = 0; k < IDENTITY_COUNT; k++) {
    const Check *doubles = &a->doubles.checks[k];
    add_check(text, identities[k], &a->judgement.verification.checks[k]);
    if (a->derived) text_printf(text, " %11.2g%s", doubles->residual, doubles->holds ? "" : " FAILS");
    text_add(text, "\n");
  }
  if (a->proved_for_all_nodes)
    text_printf(text, "  Proved for every node count from %d on.\n", a->shape.least_nodes);
  else if (a->shape.width > 0)
    text_add(text, "  A.4 is shown for this node count alone.\n");
}

static void add_findings(const Audit *a, Text *text) {
  const Judgement *j = &a->judgement;
  for (Identity k = 0; k < IDENTITY_COUNT; k++)
    if (!j->verification.checks[k].holds)
      text_printf(text, "  %s: %s\n", identity_name(k), j->verification.checks[k].finding);
  if (j->swapped) text_add(text, "D+ and D- are swapped: the table passes with them exchanged.\n");
  if (j->passing_digits > 0)
    text_printf(text,
                "No one entry explains it. If the entries are good to just %d digits, --digits %d passes.\n",
                j->passing_digits, j->passing_digits);
  if (j->mends.count == 1) text_add(text, "One entry is wrong, and the table passes once it is mended:\n");
  if (j->mends.count > 1)
    text_printf(text, "One wrong number stands in %zu entries, and the table passes once they are mended:\n",
                j->mends.count);
  for (const Mend *mend = j->mends.entries; mend < j->mends.entries + j->mends.count; mend++)
    text_printf(text, "  %s is %s, and should be %s\n", entry_name(mend->entry).text,
                text_string(&mend->given), text_string(&mend->value));
}

static void add_accuracy(const Audit *a, Text *text) {
  const Verification *v = &a->judgement.verification;
  const ErrorTerm *in = &a->figures.interior, *end = &a->figures.boundary;
  text_printf(text, "\nAccuracy\n  quadrature degree   %d\n", v->quadrature_degree);
  const bool by_degree = a->figures.order != v->interior_order;
  if (by_degree)
    text_printf(text, "  order               %d, the element's degree; D+ and D- damp its highest modes\n",
                a->figures.order);
  text_printf(text, "  %-19s %d, with the error c dx^%d u^(%d): c = %.4g for D+, %.4g for D-\n",
              by_degree ? "middle row exact to" : "interior order", v->interior_order, in->order,
              in->order + 1, in->plus, in->minus);
  text_printf(
      text,
      "  boundary order      %d, with the error c dx^%d u^(%d): c = %.4g for D+ (row %d), %.4g for D- "
      "(row %d)\n",
      v->boundary_order, end->order, end->order + 1, end->plus, end->plus_row, end->minus, end->minus_row);
  if (a->shape.width == 0) {
    text_printf(text, "  least nodes         %d: an element, with no repeating interior\n",
                a->shape.least_nodes);
    return;
  }
  text_printf(text,
              "  least nodes         %d: %d boundary row%s at either end, and the offsets %d to %d in D+\n",
              a->shape.least_nodes, a->shape.rows, a->shape.rows == 1 ? "" : "s", a->shape.first,
              a->shape.first + a->shape.width - 1);
  text_printf(text, "  dispersion error    %.2f%%\n", 100 * a->figures.symbol.dispersion_error);
}

static void add_advection(const Figures *f, Text *text) {
  text_printf(text, "\nPeriodic advection on %d element%s of %d nodes\n", f->elements,
              f->elements == 1 ? "" : "s", f->nodes);
  text_printf(text, "  wave error          %.2e\n", f->wave_error);
  text_printf(text, "  spectral radius     %.3f%s\n", f->spectral_radius,
              f->elements == 1 ? "" : " for one element");
  text_printf(text, "  stable step         %.3f dx / speed, with SSPRK(5,4)\n", f->stable_step);
  if (isnan(f->gamma_factor))
    text_add(text, "  gamma_opt factor    none, since D+ = D-\n");
  else
    text_printf(text, "  gamma_opt factor    %g, %s\n", f->gamma_factor,
                f->gamma_from_stencil ? "from the stencil" : "extrapolated");
  text_add(text, "\nCoupled elements, in doubles\n");
  for (Coupled k = 0; k < COUPLED_COUNT; k++) {
    add_check(text, coupled_identities[k], &f->coupled[k]);
    text_add(text, "\n");
  }
}

static void add_audit(const Audit *a, Text *text) {
  add_heading(a, text);
  add_identities(a, text);
  if (a->judgement.verification.holds) {
    add_accuracy(a, text);
    add_advection(&a->figures, text);
  } else {
    text_add(text, "\n");
    add_findings(a, text);
  }
}

static int count_characters(const Text *name) {
  int count = 0;
  for (const char *at = text_string(name); *at; at++) count += (*at & 0xc0) != 0x80;
  return count;
}

static void add_figure(Text *text, int width, int decimals, double value, const char *unit) {
  if (isnan(value))
    text_printf(text, " %*s", width, "-");
  else
    text_printf(text, " %*.*f%s", width - (int)strlen(unit), decimals, value, unit);
}

static void add_table_row(const Audit *a, int width, Text *text) {
  const Verification *v = &a->judgement.verification;
  const Figures *f = &a->figures;
  text_printf(text, "%s%*s  %s", text_string(&a->name), width - count_characters(&a->name), "",
              !audit_passed(a) ? "FAILS"
              : v->exact       ? "proved "
                               : "passes ");
  if (v->holds) {
    text_printf(text, " %6d %9d %11d %12d %11.2e", f->order, v->boundary_order, v->quadrature_degree,
                a->shape.least_nodes, f->wave_error);
    add_figure(text, 7, 2, f->spectral_radius, "");
    add_figure(text, 6, 2, f->stable_step, "");
    add_figure(text, 11, 2, 100 * f->symbol.dispersion_error, "%");
    add_figure(text, 6, 1, f->gamma_factor, "");
  }
  text_add(text, "\n");
}

static void add_table(const Audit *audits, size_t count, Text *text) {
  int width = (int)strlen("operator");
  for (size_t i = 0; i < count; i++)
    if (count_characters(&audits[i].name) > width) width = count_characters(&audits[i].name);
  text_printf(text,
              "%-*s  verdict  order  boundary  quadrature  least nodes  wave error  radius   step  "
              "dispersion  gamma\n",
              width, "operator");
  for (size_t i = 0; i < count; i++) add_table_row(&audits[i], width, text);
  for (size_t i = 0; i < count; i++) {
    if (audit_passed(&audits[i])) continue;
    text_add(text, "\n");
    add_heading(&audits[i], text);
    add_findings(&audits[i], text);
  }
}

void report_text(const Audit *audits, size_t count, Text *text) {
  if (count == 1)
    add_audit(audits, text);
  else
    add_table(audits, count, text);
}
