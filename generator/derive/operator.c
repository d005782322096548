#include "generator/derive/operator.h"

#include "common/shipped.h"
#include "generator/design/design.h"
#include "generator/design/figures.h"
#include "generator/operator/closure.h"
#include "generator/operator/dg.h"
#include "generator/operator/prove.h"

#include <stdlib.h>

enum { MOST_DENSE_NODES = 4096 };

struct Operator {
  OperatorSpec *spec;      /* complete; NULL for a table */
  mpq_t *closure;          /* NULL for DG */
  Matrices *model;         /* of a table */
  Text name, caveat, text; /* of a table */
  OperatorInfo info;
  Verification verification;
};

static OperatorInfo describe(const OperatorSpec *spec) {
  OperatorInfo info = {.name = spec->name,
                       .family = family_names[spec->family],
                       .source = spec->source.length ? text_string(&spec->source) : NULL,
                       .order = spec->order};
  if (spec->family == FAMILY_DG) {
    info.boundary_order = dg_exact_degree(spec);
    info.nodes = info.least_nodes = info.rows = spec->order + 1;
    return info;
  }
  info.boundary_order = spec_boundary_order(spec);
  info.least_nodes = 2 * spec->rows;
  info.rows = spec->rows;
  info.reach = spec_reach(spec);
  info.first = spec_first(spec);
  info.width = spec->width;
  return info;
}

static DpsbpStatus derive_closure(Operator *op) {
  TRY(design_complete(op->spec));
  const int32_t r = op->spec->rows;
  op->closure = rationals_create(closure_size(r));
  TRY(closure_solve(op->spec, op->closure));
  for (int32_t i = 0; i < r; i++) /* without it there is no D+ to verify */
    if (mpq_sgn(op->closure[closure_index(r, i, PIN_WEIGHT)]) == 0)
      return FAIL(DPSBP_FAILED, "A.1 fails: the weight of row %d is not positive (residual 0)", i + 1);
  return DPSBP_OK;
}

/* On these nodes every kind of row occurs and no stencil spans both ends, so A.1 to A.3 hold on all. */
static DpsbpStatus verify(Operator *op) {
  const OperatorInfo *info = &op->info;
  const Claims claims = operator_claims(op);
  Matrices *matrices = NULL;
  TRY(operator_matrices(op, info->nodes ? info->nodes : 2 * (info->rows + info->reach) + 1, &matrices));
  DpsbpStatus status = verify_matrices(matrices, &claims, &op->verification);
  if (status == DPSBP_OK) status = verification_status(&op->verification);
  if (status == DPSBP_OK && op->closure) status = prove_dissipation(matrices, info->rows);
  matrices_destroy(matrices);
  if (status != DPSBP_FAILED) return status;
  Text message = {0};
  text_add(&message, dpsbp_error_message());
  error_set("%s; %s", text_string(&message),
            op->closure ? "change the pins or the stencil, or leave them out to have them chosen"
                        : "dissipation must be negative or zero");
  text_free(&message);
  return status;
}

static DpsbpStatus check_radius(const Operator *op) {
  if (op->spec->max_radius == 0) return DPSBP_OK;
  Matrices *matrices = NULL;
  TRY(operator_matrices(op, FIGURE_NODES, &matrices));
  double radius = 0;
  const DpsbpStatus status = spectral_radius(matrices, &radius);
  matrices_destroy(matrices);
  TRY(status);
  return design_check_radius(op->spec, radius);
}

static DpsbpStatus derive(Operator *op) {
  if (op->spec->family != FAMILY_DG) TRY(derive_closure(op));
  op->info = describe(op->spec);
  TRY(verify(op));
  return check_radius(op);
}

DpsbpStatus operator_load_precise(const char *name_or_path, int32_t least_bits, Operator **op) {
  Path path;
  TRY(shipped_find(&path, "operator", name_or_path));
  Operator *fresh = calloc(1, sizeof *fresh);
  if (!fresh) return OUT_OF_MEMORY();
  DpsbpStatus status = operator_spec_read(path.text, &fresh->spec);
  if (status == DPSBP_OK) {
    OperatorSpec *spec = fresh->spec;
    if (least_bits > spec->precision) spec->precision = least_bits;
    status =
        spec->family == FAMILY_DG && spec->precision > MOST_PRECISION
            ? FAIL(DPSBP_BAD_INPUT, "DG is derived to at most %d bits; ask for fewer digits", MOST_PRECISION)
            : derive(fresh);
    if (status != DPSBP_OK) error_prefix("%s: ", path.text);
  }
  if (status == DPSBP_OK) *op = fresh;
  if (status != DPSBP_OK) operator_destroy(fresh);
  return status;
}

DpsbpStatus operator_load(const char *name_or_path, Operator **op) {
  return operator_load_precise(name_or_path, 0, op);
}

DpsbpStatus operator_adopt(const OperatorInfo *info, const Verification *verification, Matrices *model,
                           const char *text, Operator **op) {
  Operator *fresh = calloc(1, sizeof *fresh);
  if (!fresh) {
    matrices_destroy(model);
    return OUT_OF_MEMORY();
  }
  *fresh = (Operator){.model = model, .info = *info, .verification = *verification};
  text_add(&fresh->name, info->name);
  text_add(&fresh->text, text);
  if (info->caveat) text_add(&fresh->caveat, info->caveat);
  fresh->info.name = fresh->name.data;
  fresh->info.caveat = fresh->caveat.data;
  DpsbpStatus status = verification_status(verification);
  if (fresh->name.failed || fresh->text.failed || fresh->caveat.failed) status = OUT_OF_MEMORY();
  if (status == DPSBP_OK) *op = fresh;
  if (status != DPSBP_OK) operator_destroy(fresh);
  return status;
}

void operator_destroy(Operator *op) {
  if (!op) return;
  matrices_destroy(op->model);
  text_free(&op->name), text_free(&op->caveat), text_free(&op->text);
  if (op->closure) rationals_destroy(op->closure, closure_size(op->spec->rows));
  operator_spec_destroy(op->spec);
  free(op);
}

const OperatorInfo *operator_info(const Operator *op) { return &op->info; }

const Verification *operator_verification(const Operator *op) { return &op->verification; }

Claims operator_claims(const Operator *op) {
  return (Claims){.boundary_order = op->info.boundary_order, .order = op->info.order, .rows = op->info.rows};
}

DpsbpStatus operator_matrices(const Operator *op, int32_t nodes, Matrices **matrices) {
  const OperatorInfo *info = &op->info;
  if (info->nodes && nodes != info->nodes)
    return FAIL(DPSBP_BAD_INPUT, "%s has %d nodes, not %d; a DG operator's degree fixes them", info->name,
                info->nodes, nodes);
  if (nodes < info->least_nodes)
    return FAIL(DPSBP_BAD_INPUT, "%s needs at least %d nodes for its closures, not %d", info->name,
                info->least_nodes, nodes);
  if (nodes > MOST_DENSE_NODES)
    return FAIL(DPSBP_BAD_INPUT, "%d nodes are too many for dense matrices; use at most %d", nodes,
                MOST_DENSE_NODES);
  if (op->model && !info->nodes) return matrices_resize(op->model, info->rows, nodes, matrices);
  TRY(matrices_create(nodes, matrices));
  for (int32_t i = 0; op->model && i < nodes; i++) {
    matrices_copy_row(*matrices, i, op->model, i);
    mpq_set((*matrices)->x[i], op->model->x[i]);
  }
  if (op->model) return DPSBP_OK;
  if (op->closure) closure_matrices(op->spec, op->closure, *matrices);
  if (!op->closure) dg_matrices(op->spec, *matrices);
  return DPSBP_OK;
}

DpsbpStatus operator_pinned_spec(const Operator *op, char **text) {
  Text lua = {0};
  if (op->spec) operator_spec_print(&lua, op->spec);
  text_add(&lua, text_string(&op->text));
  const DpsbpStatus status = text_status(&lua);
  if (status == DPSBP_OK) *text = lua.data;
  if (status != DPSBP_OK) text_free(&lua);
  return status;
}
