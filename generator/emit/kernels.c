/* Joins an operator and a scheme in the skeleton of the operator's family. */
#include "generator/emit/pieces.h"

/* For each field: in + toward (base - in) + step rate. */
enum { UPDATE_FLOPS = 5 };

static DpsbpStatus write_pass(Text *out, Slots *entry, const Rounded *op, LineCost cost,
                              const EquationSpec *spec, int32_t scheme, bool tangent, const Shape *shape) {
  Slots slots = {.outer = entry};
  scheme_slots(&slots, spec, scheme, tangent, shape);
  text_printf(slot(&slots, "kernel"), "%s_%s", text_string(slot(entry, "name")),
              tangent ? "tangent" : "rate");
  const double flops = shape->pointwise.flops + shape->derivatives * cost.derivative +
                       shape->dissipations * cost.dissipation + UPDATE_FLOPS * spec->fields;
  text_printf(slot(&slots, "flops"), "%.0f", flops);
  slot_integer(&slots, "divisions", shape->pointwise.divisions);
  return template_finish(out, op->info->nodes ? "kernel_packs.c.in" : "kernel_tiles.c.in", &slots);
}

static DpsbpStatus write_kernel(Slots *of_file, const Rounded *op, LineCost cost, const EquationSpec *spec,
                                int32_t scheme, const Shape shapes[2]) {
  Text *out = slot(of_file, "kernels"), *list = slot(of_file, "list");
  /* The kernels of systems take most of the time to compile. */
  const bool optional = spec->fields > 1 && !spec->schemes[scheme].is_default;
  const char *opening = optional ? "#ifdef ALL_SCHEMES\n" : "", *closing = optional ? "#endif\n" : "";
  Slots entry = {.outer = of_file};
  Text *name = slot(&entry, "name");
  print_identifier(name, op->info->name);
  text_add(name, "_");
  context_scheme_name(spec, scheme, name);
  print_identifier(slot(&entry, "equation"), spec->name);
  slot_integer(&entry, "index", scheme);
  text_printf(list, "%s&%s,\n%s", opening, text_string(name), closing);
  text_add(out, opening);
  DpsbpStatus status = write_pass(out, &entry, op, cost, spec, scheme, false, &shapes[0]);
  if (status == DPSBP_OK) status = write_pass(out, &entry, op, cost, spec, scheme, true, &shapes[1]);
  if (status == DPSBP_OK) status = template_fill(out, "kernel_entry.c.in", &entry);
  text_printf(out, "%s\n", closing);
  slots_free(&entry);
  return status;
}

DpsbpStatus emit_kernels(Slots *of_file, const Rounded *op, LineCost cost, const EquationSpec *spec,
                         Shapes shapes) {
  for (int32_t k = 0; k < spec->scheme_count; k++) TRY(write_kernel(of_file, op, cost, spec, k, shapes[k]));
  return DPSBP_OK;
}
