/* Specs, written back as Lua. */
#include "generator/operator/spec.h"

enum { LINE_LENGTH = 100 };

static void print_quoted(Text *text, const mpq_t value) {
  text_add(text, "\"");
  rational_print(text, value);
  text_add(text, "\"");
}

static void print_list(Text *text, const char *key, const mpq_t *values, int32_t count) {
  size_t line = text->length;
  text_printf(text, "  %s = {", key);
  for (int32_t i = 0; i < count; i++) {
    if (text->length - line > LINE_LENGTH - 25) {
      line = text->length;
      text_add(text, "\n   ");
    }
    text_add(text, " ");
    print_quoted(text, values[i]);
    text_add(text, i + 1 < count ? "," : " },\n");
  }
}

static void print_pins(Text *text, const OperatorSpec *spec) {
  text_add(text, "  pins = {\n");
  for (int32_t i = 0; i < spec->pin_count; i++) {
    const Pin *pin = &spec->pins[i];
    if (pin->column == PIN_WEIGHT) text_printf(text, "    { \"h\", %d, ", pin->row + 1);
    if (pin->column != PIN_WEIGHT) text_printf(text, "    { %d, %d, ", pin->row + 1, pin->column + 1);
    print_quoted(text, pin->value);
    text_add(text, " },\n");
  }
  text_add(text, "  },\n");
}

void operator_spec_print_request(Text *text, const OperatorSpec *spec) {
  text_printf(text, "family = \"%s\", order = %d", family_names[spec->family], spec->order);
  if (spec->rows) text_printf(text, ", rows = %d", spec->rows);
  if (spec->family == FAMILY_DRP) text_printf(text, ", width = %d", spec->width);
  if (!spec->has_gaps) text_printf(text, ", gaps = %d", spec->gap_count);
  if (spec->max_radius > 0) text_printf(text, ", max_radius = %s", text_number(spec->max_radius).text);
  if (spec->objective != OBJECTIVE_TRUNCATION)
    text_printf(text, ", objective = \"%s\", seed = %d, starts = %d", objective_names[spec->objective],
                spec->seed, spec->starts);
  if (spec->has_stencil) text_add(text, ", the stencil below");
  if (spec->has_gaps && spec->gap_count) text_add(text, ", the gaps below");
  if (spec->pin_count) text_printf(text, ", the first %d of the pins below", spec->pin_count);
}

void operator_spec_print(Text *text, const OperatorSpec *spec) {
  if (spec->request.length)
    text_printf(text, "-- Pinned by `dpsbp-gen derive -o` from:\n-- %s\n", text_string(&spec->request));
  text_printf(text, "return {\n  name = \"%s\",\n  family = \"%s\",\n", spec->name,
              family_names[spec->family]);
  if (spec->source.length) {
    text_add(text, "  source = ");
    text_add_c_string(text, text_string(&spec->source));
    text_add(text, ",\n");
  }
  if (spec->family == FAMILY_DG) {
    text_printf(text, "  degree = %d,\n  precision = %d,\n", spec->order, spec->precision);
    print_list(text, "dissipation", spec->dissipation, spec->order + 1);
  } else {
    text_printf(text, "  order = %d,\n  rows = %d,\n", spec->order, spec->rows);
    if (spec->family == FAMILY_DRP) print_list(text, "stencil", spec->stencil, spec->width);
    if (spec->gap_count) print_list(text, "gaps", spec->gaps, spec->gap_count);
    if (spec->pin_count) print_pins(text, spec);
  }
  text_add(text, "}\n");
}
