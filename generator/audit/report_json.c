#include "generator/audit/report.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>

/* Version 2 has every key of version 1. */
enum { REPORT_VERSION = 2 };

/* json_pack() takes over each value that is handed to it, and gives NULL if one of them is NULL. */

static json_t *number(double value) { return isfinite(value) ? json_real(value) : json_null(); }
static json_t *positive(int32_t value) { return value > 0 ? json_integer(value) : json_null(); }

static json_t *pack_checks(const char *const *names, const Check *checks, size_t count) {
  json_t *object = json_object();
  for (const Check *c = checks; c < checks + count; c++) {
    json_t *check = json_pack("{sb so so ss?}", "holds", c->holds, "residual", number(c->residual), "allowed",
                              number(c->allowed), "finding", !c->holds && *c->finding ? c->finding : NULL);
    if (json_object_set_new(object, names[c - checks], check) != 0) {
      json_decref(object);
      return NULL;
    }
  }
  return object;
}

static json_t *pack_identities(const Verification *verification) {
  const char *names[IDENTITY_COUNT];
  for (Identity k = 0; k < IDENTITY_COUNT; k++) names[k] = identity_name(k);
  return pack_checks(names, verification->checks, IDENTITY_COUNT);
}

static json_t *pack_mends(Form form, const Mends *mends) {
  json_t *list = json_array();
  for (const Mend *m = mends->entries; m < mends->entries + mends->count; m++) {
    const Entry e = m->entry;
    json_t *mend = json_pack("{ss si so ss ss}", "part", form_part_name(form, e.part), "row", e.row + 1,
                             "column", positive(part_is_matrix(e.part) ? e.column + 1 : 0), "given",
                             text_string(&m->given), "value", text_string(&m->value));
    if (json_array_append_new(list, mend) != 0) {
      json_decref(list);
      return NULL;
    }
  }
  return list;
}

static json_t *pack_error_term(const ErrorTerm *t) {
  return json_pack("{so so si si}", "d_plus", number(t->plus), "d_minus", number(t->minus), "d_plus_row",
                   t->plus_row, "d_minus_row", t->minus_row);
}

static json_t *pack_figures(const Audit *a) {
  static const char *const coupled[COUPLED_COUNT] = {"skew_symmetry", "constants", "conservation",
                                                     "dissipation"};
  const Verification *v = &a->judgement.verification;
  const Figures *f = &a->figures;
  // clang-format off
  return json_pack("{sb so so si si si so so so si so s{si si} so so so so so sb s{si si so} so}",
      "proved_for_all_nodes", a->proved_for_all_nodes,
      "doubles", a->derived ? pack_identities(&a->doubles) : json_null(),
      "quadrature_degree", a->kind == ENDS_PERIODIC ? json_null() : json_integer(v->quadrature_degree),
      "order", f->order,
      "interior_order", v->interior_order,
      "boundary_order", v->boundary_order,
      "order_defect", number(v->order_defect),
      "interior_error", pack_error_term(&f->interior),
      "boundary_error", pack_error_term(&f->boundary),
      "least_nodes", a->shape.least_nodes,
      "boundary_rows", positive(a->shape.width > 0 ? a->shape.rows : 0),
      "mesh", "elements", f->elements, "nodes", f->nodes,
      "wave_error", number(f->wave_error),
      "spectral_radius", number(f->spectral_radius),
      "stable_step", number(f->stable_step),
      "dispersion_error", number(f->symbol.dispersion_error),
      "gamma_opt_factor", number(f->gamma_factor),
      "gamma_opt_from_stencil", f->gamma_from_stencil,
      "second_derivative", "interior_order", f->second.interior_order,
          "boundary_order", f->second.boundary_order, "spectral_radius", number(f->second.radius),
      "coupled", a->kind == ENDS_ON_NODES ? pack_checks(coupled, f->coupled, COUPLED_COUNT) : json_null());
  // clang-format on
}

static json_t *pack_causes(Form form, const Judgement *j) {
  return json_pack("{so sb so}", "mends", pack_mends(form, &j->mends), "swapped", j->swapped,
                   "passing_digits", positive(j->passing_digits));
}

static json_t *pack_audit(const Audit *a) {
  const Judgement *j = &a->judgement;
  json_t *object = json_pack(
      "{si ss sb ss s[oo] si sb so so}", "format_version", REPORT_VERSION, "name", text_string(&a->name),
      "passed", audit_passed(a), "kind", ends_kind_name(a->kind), "interval", number(a->interval[END_LOWER]),
      number(a->interval[END_UPPER]), "nodes", a->nodes, "exact", j->verification.exact, "digits",
      positive(j->digits), "identities", pack_identities(&j->verification));
  if (json_object_update_new(object, j->verification.holds ? pack_figures(a) : pack_causes(a->form, j)) == 0)
    return object;
  json_decref(object);
  return NULL;
}

DpsbpStatus report_json(const Audit *audits, size_t count, Text *text) {
  json_t *list = json_array();
  for (size_t i = 0; i < count; i++) json_array_append_new(list, pack_audit(&audits[i]));
  char *dump = NULL;
  if (json_array_size(list) == count)
    dump = json_dumps(count == 1 ? json_array_get(list, 0) : list, JSON_INDENT(2));
  json_decref(list);
  if (!dump) return OUT_OF_MEMORY();
  text_printf(text, "%s\n", dump);
  free(dump);
  return DPSBP_OK;
}
