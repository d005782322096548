#include "generator/audit/audit.h"

#include "common/shipped.h"
#include "generator/derive/operator.h"
#include "generator/import/import.h"
#include "generator/operator/prove.h"
#include "generator/operator/rational.h"

#include <float.h>
#include <math.h>
#include <string.h>

static void note_ends(const Matrices *m, Audit *audit) {
  Ends ends;
  ends_init(&ends, m);
  audit->kind = ends_kind(m);
  audit->end_nodes = m->end_nodes;
  const double length = rational_double(ends.length);
  for (End end = 0; end < END_COUNT; end++) {
    /* An end that comes from the weights is good to their rounding. */
    const double at = rational_double(ends.at[end]);
    audit->interval[end] = fabs(at) < 1e-14 * length ? 0 : at;
  }
  ends_clear(&ends);
}

/* ---- Operators derived here ---- */

static void round_entry(mpq_t value) { mpq_set_d(value, rational_double(value)); }

/* The kernels hold h, D = (D+ + D-)/2 and Ds = (D+ - D-)/2, each rounded to the nearest double. */
static void round_as_kernels(Matrices *m) {
  const size_t n = (size_t)m->nodes;
  mpq_t central, upwind;
  mpq_inits(central, upwind, NULL);
  for (size_t i = 0; i < n; i++) {
    round_entry(m->x[i]);
    round_entry(m->h[i]);
  }
  for (size_t i = 0; i < n * n; i++) {
    mpq_add(central, m->d_plus[i], m->d_minus[i]);
    mpq_div_2exp(central, central, 1);
    mpq_sub(upwind, m->d_plus[i], central);
    round_entry(central);
    round_entry(upwind);
    mpq_add(m->d_plus[i], central, upwind);
    mpq_sub(m->d_minus[i], central, upwind);
  }
  mpq_clears(central, upwind, NULL);
}

/* Leaves the matrices rounded. */
static DpsbpStatus audit_matrices(const Operator *op, Matrices *m, Audit *audit) {
  Verification *verification = &audit->judgement.verification;
  Claims claims = operator_claims(op);
  audit->bits = m->bits;
  note_ends(m, audit);
  TRY(verify_matrices(m, &claims, verification));
  if (!verification->holds) return DPSBP_OK;
  audit->proved_for_all_nodes = audit->shape.width > 0 && operator_verification(op)->exact;
  TRY(figures_measure(m, NULL, audit->shape, verification, &audit->figures));
  round_as_kernels(m);
  claims.tolerance = 2 * DBL_EPSILON;
  return verify_matrices(m, &claims, &audit->doubles);
}

static DpsbpStatus audit_operator(const char *name_or_path, Audit *audit) {
  Operator *op = NULL;
  TRY(operator_load(name_or_path, &op));
  const OperatorInfo *info = operator_info(op);
  text_add(&audit->name, info->name);
  audit->derived = true;
  audit->shape = (Shape){info->rows, info->reach, info->first, info->width, info->least_nodes};
  audit->nodes = info->nodes > 0 ? info->nodes : roomy_nodes(info->rows, info->reach);
  Matrices *m = NULL;
  DpsbpStatus status = operator_matrices(op, audit->nodes, &m);
  if (status == DPSBP_OK) status = audit_matrices(op, m, audit);
  matrices_destroy(m);
  operator_destroy(op);
  return status;
}

/* ---- Tables ---- */

/* The error of a quadrature shrinks with the mesh, until rounding hides it. So its degree is measured again,
 * on few nodes. With few digits even that flatters it, and only what A.2 and A.3 imply is credited. */
static DpsbpStatus recount_quadrature(const Matrices *m, const Matrices *uncertainty, Shape shape,
                                      Judgement *judgement) {
  enum { TELLING_DIGITS = 12 };
  const int32_t nodes = shape.least_nodes, implied = 2 * judgement->verification.boundary_order - 1;
  int32_t *degree = &judgement->verification.quadrature_degree;
  if (judgement->digits<TELLING_DIGITS && * degree> implied) *degree = implied > 1 ? implied : 1;
  if (nodes >= m->nodes) return DPSBP_OK;
  Matrices *few = NULL, *allowed = NULL;
  Verification verification;
  DpsbpStatus status = matrices_resize(m, shape.rows, nodes, &few);
  if (status == DPSBP_OK) status = shape_resize_uncertainty(uncertainty, shape, nodes, &allowed);
  if (status == DPSBP_OK) status = verify_matrices(few, &(Claims){.uncertainty = allowed}, &verification);
  if (status == DPSBP_OK && verification.holds && verification.quadrature_degree < *degree)
    *degree = verification.quadrature_degree;
  matrices_destroy(few);
  matrices_destroy(allowed);
  return status;
}

static DpsbpStatus prove_for_all_nodes(const Matrices *m, Shape shape, bool *proved) {
  Matrices *roomy = NULL;
  TRY(matrices_resize(m, shape.rows, shape.least_nodes + roomy_nodes(0, shape.reach), &roomy));
  const DpsbpStatus status = prove_dissipation(roomy, shape.rows);
  matrices_destroy(roomy);
  *proved = status == DPSBP_OK;
  return status == DPSBP_FAILED ? DPSBP_OK : status;
}

DpsbpStatus audit_table(Table *table, int32_t digits, Matrices **uncertainty, Audit *audit) {
  const Matrices *m = table->matrices;
  Verification *verification = &audit->judgement.verification;
  audit->nodes = m->nodes;
  audit->form = table->form;
  TRY(table_create_matrices(table, uncertainty));
  TRY(judge_table(table, digits > 0 ? digits : table->digits, *uncertainty, &audit->judgement));
  note_ends(m, audit);
  if (!verification->holds) return DPSBP_OK;
  /* The figures are in doubles, which would lose the gaps of an interval far from 0. */
  for (int32_t i = m->nodes - 1; i >= 0; i--) mpq_sub(m->x[i], m->x[i], m->x[0]);
  const Shape shape = audit->shape = shape_find(m, *uncertainty);
  const bool closures = shape.width > 0 && audit->kind == ENDS_ON_NODES;
  if (closures && !verification->exact) TRY(recount_quadrature(m, *uncertainty, shape, &audit->judgement));
  /* The noise that the orders were measured past is in the weights too. */
  const int32_t implied = 2 * verification->boundary_order - 1;
  if (verification->order_defect > 0 && verification->quadrature_degree < implied)
    verification->quadrature_degree = implied;
  if (closures && verification->exact && shape_is_mirrored(m, *uncertainty))
    TRY(prove_for_all_nodes(m, shape, &audit->proved_for_all_nodes));
  return figures_measure(m, *uncertainty, shape, verification, &audit->figures);
}

static DpsbpStatus audit_file(const char *path, int32_t digits, Audit *audit) {
  Table table;
  TRY(import_table(path, &table, NULL));
  Matrices *uncertainty = NULL;
  DpsbpStatus status = text_decode(&audit->name, path, strlen(path));
  if (status == DPSBP_OK) status = audit_table(&table, digits, &uncertainty, audit);
  if (status != DPSBP_OK) error_prefix("%s: ", path);
  matrices_destroy(uncertainty);
  table_free(&table);
  return status;
}

DpsbpStatus audit_run(const char *subject, int32_t digits, Audit *audit) {
  *audit = (Audit){0};
  Path path;
  const DpsbpStatus found = shipped_find(&path, "operator", subject);
  if (found != DPSBP_OK && !file_is_folder(subject)) return found;
  const bool spec = found == DPSBP_OK && path_ends_with(path.text, ".lua");
  TRY(spec ? audit_operator(subject, audit) : audit_file(subject, digits, audit));
  return text_status(&audit->name);
}

void audit_free(Audit *audit) {
  text_free(&audit->name);
  mends_free(&audit->judgement.mends);
}

bool audit_passed(const Audit *audit) {
  bool passed = audit->judgement.verification.holds && (!audit->derived || audit->doubles.holds);
  for (Coupled k = 0; audit->kind == ENDS_ON_NODES && k < COUPLED_COUNT; k++)
    passed = passed && audit->figures.coupled[k].holds;
  return passed;
}
