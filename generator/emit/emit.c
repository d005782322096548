#include "generator/emit/emit.h"

#include "generator/emit/inputs.h"
#include "generator/emit/pieces.h"

#include <stdlib.h>

typedef struct {
  Text name, text;
} Output;

typedef struct {
  Inputs inputs;
  Printer *printer;
  EquationShapes (*shapes)[MOST_EQUATIONS]; /* for each equation file */
  size_t equation_files, first_stepper;     /* among the inputs; the operators lie between */
  Text *sources;
  size_t output_count;
  Output outputs[3 * MOST_SPECS + 1];
} Emission;

static Text *new_file(Emission *e, const char *folder, const char *stem, const char *ending, bool is_source) {
  Output *output = &e->outputs[e->output_count++];
  text_printf(&output->name, "%s%s%s", folder, stem, ending);
  if (is_source && e->sources) text_printf(e->sources, "%s\n", text_string(&output->name));
  return &output->text;
}

static void name_spec(Slots *slots, const Input *input) {
  text_add_c_comment(slot(slots, "spec"), path_name(input->path.text));
  text_add(slot(slots, "stem"), text_string(&input->stem));
}

/* The spec's text, as the EmbeddedSpec generated_KIND_STEM. */
static DpsbpStatus embed(Text *out, const Input *input) {
  Text text = {0};
  Slots slots = {0};
  DpsbpStatus status = text_read(&text, input->path.text);
  text_add(slot(&slots, "linkage"), input->stepper ? "static const" : "const");
  text_printf(slot(&slots, "symbol"), "generated_%s_%s", input->stepper ? "stepper" : "equations",
              text_string(&input->stem));
  text_add_c_string(slot(&slots, "file"), path_name(input->path.text));
  for (int32_t k = 0; k < input_name_count(input); k++)
    text_printf(slot(&slots, "names"), "%s\"%s\",", k ? " " : "", input_name(input, k));
  print_string_lines(slot(&slots, "text"), text_string(&text));
  if (status == DPSBP_OK) status = template_fill(out, "embedded.c.in", &slots);
  slots_free(&slots);
  text_free(&text);
  return status;
}

static DpsbpStatus fill_equations(Emission *e, size_t index, Slots *slots) {
  const Input *input = &e->inputs.items[index];
  const EquationFile *file = input->equations;
  name_spec(slots, input);
  TRY(embed(slot(slots, "embedded"), input));
  slot(slots, "pieces");
  for (int32_t k = 0; k < file->count; k++) {
    const Context context = {file->symbols.graph, e->printer, &file->equations[k]};
    if (!input->linked[k]) continue;
    TRY(emit_inspection(slot(slots, "pieces"), &context));
    for (int32_t scheme = 0; scheme < context.spec->scheme_count; scheme++)
      for (int tangent = 0; tangent < 2; tangent++)
        TRY(emit_scheme_pieces(slot(slots, "pieces"), &context, scheme, tangent,
                               &e->shapes[index][k][scheme][tangent]));
  }
  TRY(graph_status(file->symbols.graph));
  TRY(printer_status(e->printer));
  TRY(template_fill(new_file(e, "equations/", text_string(&input->stem), ".c", true), "equations.c.in",
                    slots));
  return template_fill(new_file(e, "equations/", text_string(&input->stem), ".h", false), "equations.h.in",
                       slots);
}

static DpsbpStatus fill_operator(Emission *e, const Input *input, const Rounded *op, Slots *slots) {
  const char *stem = text_string(&input->stem);
  name_spec(slots, input);
  operator_slots(slots, op);
  TRY(emit_operator_table(new_file(e, "operators/", stem, ".c", true), op, slots));

  LineCost cost;
  slot(slots, "kernels"), slot(slots, "list");
  Text *lines = slot(slots, "lines"), *includes = slot(slots, "includes");
  TRY(emit_operator_lines(lines, op, slots, e->printer, &cost));
  for (size_t f = 0; f < e->equation_files; f++) {
    const Input *file = &e->inputs.items[f];
    text_printf(includes, "#include \"equations/%s.h\"\n", text_string(&file->stem));
    for (int32_t k = 0; k < file->equations->count; k++)
      if (file->linked[k])
        TRY(emit_kernels(slots, op, cost, &file->equations->equations[k], e->shapes[f][k]));
  }
  TRY(printer_status(e->printer));
  return template_fill(new_file(e, "kernels/", stem, ".c", true), "kernels.c.in", slots);
}

/* Lists all equations and steppers, and the operators among the inputs [first, end). */
static DpsbpStatus write_registry(const Emission *e, size_t first, size_t end, Text *out) {
  Slots slots = {0};
  Text *declarations = slot(&slots, "declarations"), *equations = slot(&slots, "equations");
  for (size_t k = 0; k < e->equation_files; k++) {
    const char *stem = text_string(&e->inputs.items[k].stem);
    text_printf(declarations, "extern const EmbeddedSpec generated_equations_%s;\n", stem);
    text_printf(equations, "&generated_equations_%s,\n", stem);
  }
  for (size_t k = first; k < end; k++) {
    const char *stem = text_string(&e->inputs.items[k].stem);
    text_printf(declarations, "DECLARE_OPERATOR(%s);\n", stem);
    text_printf(slot(&slots, "operators"), "&generated_operator_%s,\n", stem);
    text_printf(slot(&slots, "kernels"), "KERNELS_OF(%s),\n", stem);
  }
  DpsbpStatus status = DPSBP_OK;
  for (size_t k = e->first_stepper; status == DPSBP_OK && k < e->inputs.count; k++) {
    text_printf(slot(&slots, "steppers"), "&generated_stepper_%s,\n", text_string(&e->inputs.items[k].stem));
    status = embed(slot(&slots, "embedded"), &e->inputs.items[k]);
  }
  if (status == DPSBP_OK) status = template_fill(out, "registry.c.in", &slots);
  slots_free(&slots);
  return status;
}

static DpsbpStatus compose_operator(Emission *e, size_t index, Slots *slots) {
  const Input *input = &e->inputs.items[index];
  Rounded op = {0};
  DpsbpStatus status = rounded_create(&op, input->op);
  if (status == DPSBP_OK) status = fill_operator(e, input, &op, slots);
  rounded_destroy(&op);
  TRY(status);
  return write_registry(e, index, index + 1,
                        new_file(e, "registries/", text_string(&input->stem), ".c", false));
}

static DpsbpStatus compose(Emission *e) {
  while (!e->inputs.items[e->equation_files].op) e->equation_files++;
  while (e->first_stepper < e->inputs.count && !e->inputs.items[e->first_stepper].stepper) e->first_stepper++;
  e->shapes = calloc(e->equation_files + 1, sizeof *e->shapes);
  if (!e->shapes) return OUT_OF_MEMORY();
  TRY(printer_create(&e->printer));
  for (size_t k = 0; k < e->first_stepper; k++) {
    Slots slots = {0};
    const DpsbpStatus status = (k < e->equation_files ? fill_equations : compose_operator)(e, k, &slots);
    slots_free(&slots);
    if (status != DPSBP_OK) error_prefix("%s: ", e->inputs.items[k].path.text);
    TRY(status);
  }
  return write_registry(e, e->equation_files, e->first_stepper, new_file(e, "", "registry", ".c", true));
}

static DpsbpStatus write_outputs(const Emission *e, const char *folder) {
  for (const Output *output = e->outputs; output < e->outputs + e->output_count; output++) {
    Path path;
    TRY(text_status(&output->name));
    TRY(path_join(&path, folder, text_string(&output->name)));
    const Path parent = path_folder(path.text);
    TRY(file_make_folders(parent.text));
    TRY(file_write_if_changed(path.text, &output->text));
  }
  return e->sources ? text_status(e->sources) : DPSBP_OK;
}

DpsbpStatus emit_specs(const char *const *specs, size_t count, const char *folder, Text *sources) {
  Emission *e = calloc(1, sizeof *e);
  if (!e) return OUT_OF_MEMORY();
  e->sources = sources;
  DpsbpStatus status = inputs_load(&e->inputs, specs, count, sources != NULL);
  if (status == DPSBP_OK) status = compose(e);
  if (status == DPSBP_OK) status = write_outputs(e, folder);
  for (size_t k = 0; k < e->output_count; k++) {
    text_free(&e->outputs[k].name);
    text_free(&e->outputs[k].text);
  }
  inputs_free(&e->inputs);
  printer_destroy(e->printer);
  free(e->shapes);
  free(e);
  return status;
}
