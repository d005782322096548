#include "common/equation/equation.h"

#include "common/names.h"

#include <string.h>

List equation_inputs(const EquationSpec *spec, bool tangent) {
  const int32_t counts[] = {
      [ROLE_STATE] = spec->fields, [ROLE_TANGENT] = tangent ? spec->fields : 0, [ROLE_FIXED] = spec->fixed};
  List inputs = {0};
  for (Role role = ROLE_STATE; role <= ROLE_FIXED; role++)
    for (int32_t k = 0; k < counts[role]; k++)
      list_add(spec->graph, &inputs, graph_input(spec->graph, role, k));
  return inputs;
}

const char *equation_input_name(const EquationSpec *spec, const Node *input) {
  if (input->role == ROLE_FLUX) return NULL;
  return (input->role == ROLE_FIXED ? spec->fixed_names : spec->field_names)[input->index];
}

DpsbpStatus equation_find_scheme(const EquationSpec *spec, const char *form, const char *rule,
                                 const SchemeSpec **scheme) {
  const char *forms[MOST_VARIANTS], *rules[MOST_VARIANTS];
  size_t form_count = 0, rule_count = 0, form_index = 0, rule_index = 0;
  for (const SchemeSpec *s = spec->schemes; s < spec->schemes + spec->scheme_count; s++) {
    if (strcmp(s->rule, spec->schemes->rule) == 0) forms[form_count++] = s->form;
    if (strcmp(s->form, spec->schemes->form) == 0) rules[rule_count++] = s->rule;
    if (s->is_default) form = form ? form : s->form, rule = rule ? rule : s->rule;
  }
  if (names_find("form", form, forms, form_count, &form_index) != DPSBP_OK)
    return FAIL(DPSBP_BAD_INPUT, "form: %s", dpsbp_error_message());
  if (names_find("rule", rule, rules, rule_count, &rule_index) != DPSBP_OK)
    return FAIL(DPSBP_BAD_INPUT, "upwind.rule: %s", dpsbp_error_message());
  *scheme = &spec->schemes[form_index * rule_count + rule_index];
  return DPSBP_OK;
}

DpsbpStatus equation_find_boundary(const EquationSpec *spec, const char *name, const BoundarySpec **kind) {
  const char *names[MOST_BOUNDARY_KINDS];
  size_t which = 0;
  for (int32_t k = 0; k < spec->boundary_count; k++) names[k] = spec->boundaries[k].name;
  TRY(names_find("kind of boundary", name, names, (size_t)spec->boundary_count, &which));
  *kind = &spec->boundaries[which];
  return DPSBP_OK;
}
