#include "generator/program/module.h"

#include "common/names.h"
#include "generator/audit/adopt.h"
#include "generator/emit/pieces.h"
#include "generator/program/compiler.h"

#include <string.h>

typedef struct {
  const ModuleRequest *request;
  Rounded op;
  Context context;
  int32_t scheme;
} Module;

static const char *const SOURCES[] = {"rate.c", "tangent.c"}, *const OBJECTS[] = {"rate.o", "tangent.o"};

static DpsbpStatus write_into(const char *folder, const char *name, const Text *text) {
  Path path;
  TRY(path_join(&path, folder, name));
  return file_write(path.text, text);
}

static DpsbpStatus fill_routine(const Module *m, bool tangent, Slots *slots, Text *out) {
  const Context *c = &m->context;
  const char *part = tangent ? "tangent" : "rate";
  Shapes shapes;
  LineCost cost;
  operator_slots(slots, &m->op);
  text_add(slot(slots, "name"), "fused");
  text_printf(slot(slots, "routine"), "fused_%s", part);
  print_identifier(slot(slots, "symbol"), m->request->symbol);
  text_printf(slot(slots, "symbol"), "_%s", part);
  Text *pieces = slot(slots, "pieces");
  if (!tangent) TRY(emit_inspection(pieces, c));
  TRY(emit_scheme_pieces(pieces, c, m->scheme, tangent, &shapes));
  TRY(emit_operator_lines(slot(slots, "lines"), &m->op, slots, c->printer, &cost));
  TRY(emit_routine(slot(slots, "kernels"), slots, &m->op, cost, c->spec, &shapes));
  TRY(graph_status(c->graph));
  TRY(printer_status(c->printer));
  TRY(template_fill(out, "module.c.in", slots));
  return write_into(m->request->folder, SOURCES[tangent], out);
}

/* The two routines are compiled side by side. */
static DpsbpStatus compile(const ModuleRequest *request) {
  Compiler compiler;
  if (compiler_find(&compiler, request->compiler, request->isa) != DPSBP_OK) return DPSBP_FAILED;
  CommandLine lines[3] = {0};
  for (int k = 0; k < 2; k++) compiler_add_compilation(&lines[k], &compiler, SOURCES[k], OBJECTS[k], true);
  command_line_add(&lines[2], (const char *const[]){compiler.program.text, "-shared", "-s", OBJECTS[0],
                                                    OBJECTS[1], "-lm", "-o", "kernel.so", NULL});
  DpsbpStatus status = command_lines_run(lines, 2, request->folder);
  if (status == DPSBP_OK) status = command_lines_run(&lines[2], 1, request->folder);
  for (size_t k = 0; k < COUNT(lines); k++) command_line_free(&lines[k]);
  return status;
}

static DpsbpStatus build_kernel(Module *m, const EquationFile *file) {
  const ModuleRequest *request = m->request;
  const char *names[MOST_EQUATIONS];
  size_t which = 0;
  for (int32_t k = 0; k < file->count; k++) names[k] = file->equations[k].name;
  if (request->equation) TRY(names_find("equation", request->equation, names, (size_t)file->count, &which));
  const EquationSpec *spec = m->context.spec = &file->equations[which];
  const SchemeSpec *scheme = NULL;
  TRY(equation_find_scheme(spec, request->form, request->rule, &scheme));
  m->scheme = (int32_t)(scheme - spec->schemes), m->context.graph = spec->graph;
  TRY(printer_create(&m->context.printer));
  for (int tangent = 0; tangent < 2; tangent++) {
    Slots slots = {0};
    Text text = {0};
    const DpsbpStatus status = fill_routine(m, tangent, &slots, &text);
    slots_free(&slots);
    text_free(&text);
    TRY(status);
  }
  return compile(request);
}

static DpsbpStatus write_table(const Module *m) {
  Text text = {0};
  DpsbpStatus status = emit_operator_json(&text, &m->op);
  if (status == DPSBP_OK) status = write_into(m->request->folder, "table.json", &text);
  text_free(&text);
  return status;
}

DpsbpStatus module_build(const ModuleRequest *request) {
  Module m = {.request = request};
  Operator *op = NULL;
  EquationFile *file = NULL;
  const char *named = request->operator_spec;
  TRY((strpbrk(named, "/.") && adopt_is_table(named) ? adopt_table : operator_load)(named, &op));
  DpsbpStatus status = rounded_create(&m.op, op);
  if (status == DPSBP_OK && request->equation_spec)
    status = equation_file_load(request->equation_spec, request->with, &file);
  if (status == DPSBP_OK) status = file_make_folders(request->folder);
  if (status == DPSBP_OK) status = file ? build_kernel(&m, file) : write_table(&m);
  printer_destroy(m.context.printer);
  equation_file_destroy(file);
  rounded_destroy(&m.op);
  operator_destroy(op);
  return status;
}
