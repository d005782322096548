/* Joins an operator and a scheme in the skeleton of the operator's family. */
#include "generator/emit/pieces.h"

/* For each field: in + toward (base - in) + step rate. */
enum { UPDATE_FLOPS = 5 };

static DpsbpStatus write_pass(Text *out, Slots *of_kernel, const Rounded *op, LineCost cost,
                              const EquationSpec *spec, const Shape *shape) {
  Slots slots = {.outer = of_kernel};
  const char *name = text_string(slot(of_kernel, "name")), *part = shape->tangent ? "tangent" : "rate";
  const bool inspects = !shape->tangent && !shape->makes_fluxes;
  scheme_slots(&slots, spec, shape);
  text_printf(slot(&slots, "kernel"), "%s_%s%s", name, part, shape->makes_fluxes ? "_fluxes" : "");
  if (shape->fluxes)
    text_printf(slot(&slots, "before"), "&%s_%s_fluxes", name, part);
  else
    text_add(slot(&slots, "before"), "NULL");
  const double flops = shape->pointwise.flops + shape->derivatives * cost.derivative +
                       shape->dissipations * cost.dissipation +
                       (shape->makes_fluxes ? 0 : UPDATE_FLOPS * spec->fields);
  text_printf(slot(&slots, "flops"), "%.0f", flops);
  slot_integer(&slots, "divisions", shape->pointwise.divisions);
  int32_t lines = 1;
  for (int32_t d = 1; d < spec->dimensions; d++) lines *= op->info->nodes;
  slot_integer(&slots, "linecount", lines);
  const char *const of_rates[][2] = {{"inspect", "inspect"},
                                     {"sense", op->info->nodes ? "sense_packs" : "sense_tiles"}};
  for (size_t k = 0; k < COUNT(of_rates); k++) {
    print_identifier(slot(&slots, of_rates[k][0]), inspects ? spec->name : "NULL");
    if (inspects) text_printf(slot(&slots, of_rates[k][0]), "_%s", of_rates[k][1]);
  }
  return template_finish(out, op->info->nodes ? "kernel_packs.c.in" : "kernel_tiles.c.in", &slots);
}

DpsbpStatus emit_routine(Text *out, Slots *of_kernel, const Rounded *op, LineCost cost,
                         const EquationSpec *spec, const Shapes *shapes) {
  if (shapes->fluxes.outputs) TRY(write_pass(out, of_kernel, op, cost, spec, &shapes->fluxes));
  return write_pass(out, of_kernel, op, cost, spec, &shapes->rates);
}

static DpsbpStatus write_kernel(Slots *of_file, const Rounded *op, LineCost cost, const EquationSpec *spec,
                                int32_t scheme, const Shapes shapes[2]) {
  Text *out = slot(of_file, "kernels"), *list = slot(of_file, "list");
  /* The kernels of systems take most of the time to compile. */
  const bool optional = spec->fields > 1 && !spec->schemes[scheme].is_default;
  const char *opening = optional ? "#ifdef ALL_SCHEMES\n" : "", *closing = optional ? "#endif\n" : "";
  Slots entry = {.outer = of_file};
  Text *name = slot(&entry, "name");
  print_identifier(name, op->info->name);
  text_add(name, "_");
  context_scheme_name(spec, scheme, name);
  text_add(slot(&entry, "equation"), spec->name);
  text_add(slot(&entry, "form"), spec->schemes[scheme].form);
  text_add(slot(&entry, "rule"), spec->schemes[scheme].rule);
  text_printf(list, "%s&%s,\n%s", opening, text_string(name), closing);
  text_add(out, opening);
  DpsbpStatus status = emit_routine(out, &entry, op, cost, spec, &shapes[0]);
  if (status == DPSBP_OK) status = emit_routine(out, &entry, op, cost, spec, &shapes[1]);
  if (status == DPSBP_OK) status = template_fill(out, "kernel_entry.c.in", &entry);
  text_printf(out, "%s\n", closing);
  slots_free(&entry);
  return status;
}

DpsbpStatus emit_kernels(Slots *of_file, const Rounded *op, LineCost cost, const EquationSpec *spec,
                         EquationShapes shapes) {
  for (int32_t k = 0; k < spec->scheme_count; k++) TRY(write_kernel(of_file, op, cost, spec, k, shapes[k]));
  return DPSBP_OK;
}
