#include "generator/audit/report.h"

#include "common/grid.h"
#include "common/terminal.h"

#include <math.h>
#include <string.h>

/* Below so many columns, a check goes by its short name. */
enum { NARROW = 60 };

typedef struct {
  const char *brief, *full;
} CheckName;

static const CheckName identities[IDENTITY_COUNT] = {{"A.1", "A.1  h > 0, and H is a quadrature"},
                                                     {"A.2", "A.2  D+ and D- differentiate polynomials"},
                                                     {"A.3", "A.3  H D+ + (H D-)' = B"},
                                                     {"A.4", "A.4  H (D+ - D-) is negative semidefinite"}};

static const CheckName coupled_identities[COUPLED_COUNT] = {
    {"skew symmetry", "H D is skew-symmetric"},
    {"constants", "D and U = Ds + J take constants to zero"},
    {"conservation", "D and U conserve"},
    {"dissipation", "H U is symmetric negative semidefinite"}};

/* A paragraph, or with a label a figure. */
__attribute__((format(printf, 3, 4))) static void say(Text *text, const char *label, const char *format,
                                                      ...) {
  Text words = {0};
  char lead[32];
  va_list arguments;
  va_start(arguments, format);
  text_vprintf(&words, format, arguments);
  va_end(arguments);
  snprintf(lead, sizeof lead, "%s%-*s", label ? "  " : "", label && *label ? 20 : 0, label ? label : "");
  terminal_paragraph(text, lead, text_string(&words));
  text->failed |= words.failed;
  text_free(&words);
}

static void add_checks(Text *text, const CheckName *names, const Check *checks, const Check *doubles,
                       size_t count) {
  Grid grid = {.keys = 1, .labelled = true};
  text_printf(&grid.cells, "\t\tresidual\tallowed%s\n", doubles ? "\tin doubles" : "");
  for (size_t k = 0; k < count; k++) {
    text_printf(&grid.cells, "  %s\t%s\t%.2g\t%.2g",
                console_columns(stdout) < NARROW ? names[k].brief : names[k].full,
                checks[k].holds ? "holds" : "FAILS", checks[k].residual, checks[k].allowed);
    if (doubles) text_printf(&grid.cells, "\t%.2g%s", doubles[k].residual, doubles[k].holds ? "" : " FAILS");
    text_add(&grid.cells, "\n");
  }
  grid_end(&grid, text);
}

static void add_reading(const Audit *a, Text *text) {
  const Form form = a->form;
  if (form.rows > 0)
    say(text, NULL,
        "Read as a closure of %d row%s at unit spacing, with its mirror image and the stencil %s.", form.rows,
        form.rows == 1 ? "" : "s", form.has_stencil ? "given" : "that its last row shows");
  if (form.weighted) say(text, NULL, "Read with Q = H D%s.", form.skew ? " - B/2" : "");
  if (form.single) say(text, NULL, "Read with D+ = D- = D.");
  if (a->kind == ENDS_PERIODIC)
    say(text, NULL, "Audited as periodic, with B = 0 and the period %.10g.", a->interval[1] - a->interval[0]);
  if (a->kind == ENDS_INTERPOLATED)
    say(text, NULL,
        "Audited as generalised SBP on [%.10g, %.10g], with B from the interpolation of %d nodes to each "
        "end.",
        a->interval[0], a->interval[1], a->end_nodes);
}

static void add_heading(const Audit *a, Text *text) {
  const Judgement *j = &a->judgement;
  char precision[32] = "in exact arithmetic";
  if (!j->verification.exact)
    snprintf(precision, sizeof precision, a->derived ? "at %d bits" : "read to %d digits",
             a->derived ? a->bits : j->digits);
  say(text, NULL, "%s: %s, on %d nodes, %s", text_string(&a->name), audit_passed(a) ? "passes" : "FAILS",
      a->nodes, precision);
  add_reading(a, text);
}

static void add_identities(const Audit *a, Text *text) {
  text_add(text, "\n");
  add_checks(text, identities, a->judgement.verification.checks, a->derived ? a->doubles.checks : NULL,
             IDENTITY_COUNT);
  if (a->proved_for_all_nodes)
    say(text, "", "Proved for every node count from %d on.", a->shape.least_nodes);
  else if (a->shape.width > 0)
    say(text, "", "A.4 is shown for this node count alone.");
}

static void add_findings(const Audit *a, Text *text) {
  const Judgement *j = &a->judgement;
  for (Identity k = 0; k < IDENTITY_COUNT; k++)
    if (!j->verification.checks[k].holds)
      say(text, "", "%s: %s", identity_name(k), j->verification.checks[k].finding);
  if (j->swapped) say(text, NULL, "D+ and D- are swapped: the table passes with them exchanged.");
  if (j->passing_digits > 0)
    say(text, NULL,
        "No one entry explains it. If the entries are good to just %d digits, --digits %d passes.",
        j->passing_digits, j->passing_digits);
  if (j->mends.count == 1) say(text, NULL, "One entry is wrong, and the table passes once it is mended:");
  if (j->mends.count > 1)
    say(text, NULL,
        "One wrong number stands in %zu entries, and the table passes once they are mended:", j->mends.count);
  for (const Mend *mend = j->mends.entries; mend < j->mends.entries + j->mends.count; mend++)
    say(text, "", "%s is %s, and should be %s", entry_name(a->form, mend->entry).text,
        text_string(&mend->given), text_string(&mend->value));
}

void report_cause(const Audit *a, Text *text) {
  const Judgement *j = &a->judgement;
  const Mend *mend = j->mends.entries;
  for (Identity k = 0; k < IDENTITY_COUNT; k++)
    if (!j->verification.checks[k].holds)
      text_printf(text, "%s: %s; ", identity_name(k), j->verification.checks[k].finding);
  for (Coupled k = 0; j->verification.holds && k < COUPLED_COUNT; k++)
    if (!a->figures.coupled[k].holds)
      text_printf(text, "%s fails for coupled elements of %d nodes; ", coupled_identities[k].brief,
                  a->figures.nodes);
  if (j->mends.count == 1)
    text_printf(text, "%s is %.100s, and should be %.100s", entry_name(a->form, mend->entry).text,
                text_string(&mend->given), text_string(&mend->value));
  else if (j->passing_digits > 0)
    text_printf(
        text,
        "if it is good to just %d digits, give it as JSON with \"format_version\": %d and \"digits\": %d",
        j->passing_digits, TABLE_VERSION, j->passing_digits);
  else
    text_add(text, j->swapped ? "exchange D+ and D-" : "see dpsbp-gen audit");
}

static void add_accuracy(const Audit *a, Text *text) {
  const Verification *v = &a->judgement.verification;
  const ErrorTerm *in = &a->figures.interior, *end = &a->figures.boundary;
  const Shape shape = a->shape;
  const bool periodic = a->kind == ENDS_PERIODIC, by_degree = a->figures.order != v->interior_order;
  text_add(text, "\nAccuracy\n");
  if (!periodic) say(text, "quadrature degree", "%d", v->quadrature_degree);
  if (by_degree)
    say(text, "order", "%d, the element's degree; D+ and D- damp its highest modes", a->figures.order);
  say(text, by_degree ? "middle row exact to" : "interior order",
      "%d, with the error c dx^%d u^(%d): c = %.4g for D+, %.4g for D-", v->interior_order, in->order,
      in->order + 1, in->plus, in->minus);
  if (!periodic || shape.width == 0)
    say(text, periodic ? "least order" : "boundary order",
        "%d, with the error c dx^%d u^(%d): c = %.4g for D+ (row %d), %.4g for D- (row %d)",
        v->boundary_order, end->order, end->order + 1, end->plus, end->plus_row, end->minus, end->minus_row);
  if (v->order_defect > 0)
    say(text, "order defect", "%.1e: the orders hold to this share of a row's terms, but not to all digits",
        v->order_defect);
  if (shape.width == 0) {
    say(text, "least nodes", "%d: %s, with no repeating interior", shape.least_nodes,
        periodic ? "a ring" : "an element");
    return;
  }
  char rows[64];
  snprintf(rows, sizeof rows, "%d boundary row%s at either end, and ", shape.rows,
           shape.rows == 1 ? "" : "s");
  say(text, "least nodes", "%d: %sthe offsets %d to %d in D+", shape.least_nodes, periodic ? "" : rows,
      shape.first, shape.first + shape.width - 1);
  say(text, "dispersion error", "%.2f%%", 100 * a->figures.symbol.dispersion_error);
}

static void add_second_derivative(const SecondDerivative *second, Text *text) {
  text_add(text, "\n");
  say(text, NULL, "D- D+ as a second derivative");
  say(text, "order", "%d in the middle row, %d in the worst", second->interior_order, second->boundary_order);
  say(text, "spectral radius", "%.3f / dx^2, with the ends joined", second->radius);
}

static void add_advection(const Figures *f, Text *text) {
  text_add(text, "\n");
  say(text, NULL, "Periodic advection on %d element%s of %d nodes", f->elements, f->elements == 1 ? "" : "s",
      f->nodes);
  if (!isnan(f->wave_error)) say(text, "wave error", "%.2e", f->wave_error);
  say(text, "spectral radius", "%.3f%s", f->spectral_radius, f->elements == 1 ? "" : " for one element");
  say(text, "stable step", "%.3f dx / speed, with SSPRK(5,4)", f->stable_step);
  if (isnan(f->gamma_factor))
    say(text, "gamma_opt factor", "none, since D+ = D-");
  else
    say(text, "gamma_opt factor", "%g, %s", f->gamma_factor,
        f->gamma_from_stencil ? "from the stencil" : "extrapolated");
}

static void add_audit(const Audit *a, Text *text) {
  add_heading(a, text);
  add_identities(a, text);
  if (!a->judgement.verification.holds) {
    text_add(text, "\n");
    add_findings(a, text);
    return;
  }
  add_accuracy(a, text);
  add_second_derivative(&a->figures.second, text);
  add_advection(&a->figures, text);
  if (a->kind != ENDS_ON_NODES) return;
  text_add(text, "\nCoupled elements, in doubles\n");
  add_checks(text, coupled_identities, a->figures.coupled, NULL, COUPLED_COUNT);
}

/* A path keeps its end, and leaves room for the widest figure. */
static void add_name(Text *cells, const char *name) {
  enum { FIGURE_ROOM = 16, LEAST_NAME = 8 };
  const size_t columns = console_columns(stdout);
  const size_t room = columns > FIGURE_ROOM + LEAST_NAME ? columns - FIGURE_ROOM : LEAST_NAME;
  if (console_width(name, strlen(name)) > room) {
    text_add(cells, "...");
    while (console_width(name, strlen(name)) + 3 > room || (*name & 0xc0) == 0x80) name++;
  }
  for (; *name; name++) text_add_bytes(cells, strchr("\t\n", *name) ? " " : name, 1);
}

static void add_figure(Text *cells, int decimals, double value, const char *unit) {
  if (isnan(value))
    text_add(cells, "\t-");
  else
    text_printf(cells, *unit == 'e' ? "\t%.*e" : "\t%.*f", decimals, value);
  if (!isnan(value) && *unit != 'e') text_add(cells, unit);
}

static void add_table_row(const Audit *a, Text *cells) {
  const Verification *v = &a->judgement.verification;
  const Figures *f = &a->figures;
  add_name(cells, text_string(&a->name));
  text_printf(cells, "\t%s", !audit_passed(a) ? "FAILS" : v->exact ? "proved" : "passes");
  if (v->holds) {
    text_printf(cells, "\t%d\t%d", f->order, v->boundary_order);
    add_figure(cells, 0, a->kind == ENDS_PERIODIC ? (double)NAN : v->quadrature_degree, "");
    text_printf(cells, "\t%d", a->shape.least_nodes);
    add_figure(cells, 2, f->wave_error, "e");
    add_figure(cells, 2, f->spectral_radius, "");
    add_figure(cells, 2, f->stable_step, "");
    add_figure(cells, 2, 100 * f->symbol.dispersion_error, "%");
    add_figure(cells, 1, f->gamma_factor, "");
    text_printf(cells, "\t%d\t%.2f\t%s", f->second.interior_order, f->second.radius, ends_kind_name(a->kind));
  }
  text_add(cells, "\n");
}

static void add_table(const Audit *audits, size_t count, Text *text) {
  Grid grid = {.keys = 1, .labelled = true};
  text_add(&grid.cells,
           "operator\tverdict\torder\tboundary\tquadrature\tleast nodes\twave error\tradius\tstep\t"
           "dispersion\tgamma\tD-D+ order\tD-D+ radius\tkind\n");
  for (size_t i = 0; i < count; i++) add_table_row(&audits[i], &grid.cells);
  grid_end(&grid, text);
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
