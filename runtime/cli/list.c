#include "common/isa.h"
#include "common/shipped.h"
#include "common/stepper/schedule.h"
#include "common/toolchain.h"
#include "runtime/catalogue/catalogue.h"
#include "runtime/cli/commands.h"
#include "runtime/output/console.h"
#include "runtime/output/table.h"

#include <string.h>

/* Prints and empties the text. */
static void print_entry(int indent, int width, const char *label, Text *text) {
  char start[2 * NAME_SIZE];
  snprintf(start, sizeof start, "%*s%-*s ", indent, "", width, label);
  if (text->length) console_paragraph(start, text_string(text));
  text_free(text);
}

static void print_names(const char *label, const char *const *names, int32_t count) {
  Text text = {0};
  for (int32_t i = 0; i < count; i++) text_printf(&text, "%s%s", i ? ", " : "", names[i]);
  print_entry(4, 11, label, &text);
}

static void print_equation(const EquationSpec *spec) {
  printf("  %s (%dD)\n", spec->name, spec->dimensions);
  print_names("fields", spec->field_names, spec->fields);
  print_names("derived", spec->derived.names, spec->derived.values.count);
  Text text = {0}, usual = {0};
  for (int32_t i = 0; i < spec->parameters; i++)
    text_printf(&text, "%s%s = %g", i ? ", " : "", spec->parameter_names[i], spec->defaults[i]);
  print_entry(4, 11, "parameters", &text);
  for (const SchemeSpec *s = spec->schemes, *end = s + spec->scheme_count; s < end; s++) {
    if (text.length == 0)
      text_printf(&text, "%s, with the rules %s", s->form, s->rule);
    else
      text_printf(&text, ", %s", s->rule);
    if (s + 1 == end || strcmp(s[1].form, s->form) != 0) print_entry(4, 11, "form", &text);
    if (s->is_default) text_printf(&usual, "%s with %s", s->form, s->rule);
  }
  print_entry(4, 11, "default", &usual);
}

static DpsbpStatus print_equations(void) {
  DpsbpStatus status = DPSBP_OK;
  printf("\nEquations\n");
  for (size_t i = 0; status == DPSBP_OK && catalogue_name(registry.equations, i); i++) {
    OpenEquation equation = {0};
    status = catalogue_open_equation(catalogue_name(registry.equations, i), NULL, 0, &equation);
    if (status == DPSBP_OK) print_equation(equation.spec);
    catalogue_close_equation(&equation);
  }
  return status;
}

static const char *kernels_of(const OperatorTable *table) {
  for (Isa isa = isa_best(); isa < ISA_COUNT; isa++)
    if (catalogue_kernel(table->name, NULL, NULL, isa_names[isa])) return isa_names[isa];
  Path tool;
  return toolchain_compiler(&tool) == DPSBP_OK && toolchain_generator(&tool) == DPSBP_OK ? "on demand"
                                                                                         : "plain";
}

static void print_operators(void) {
  Table rows = {.keys = 1, .labelled = true};
  table_add(&rows, "Operators\tfamily\torder\tboundary\tnodes\tkernels\n");
  for (size_t i = 0; catalogue_operator(i); i++) {
    const OperatorTable *table = catalogue_operator(i);
    table_add(&rows, "  %s\t%s\t%d\t%d\t%d%s\t%s\n", table->name, table->family, table->order,
              table->boundary_order, table->nodes ? table->nodes : table->least_nodes,
              table->nodes ? "" : " or more", kernels_of(table));
  }
  table_end(&rows);
}

static DpsbpStatus print_steppers(void) {
  Table rows = {.keys = 1, .labelled = true};
  DpsbpStatus status = DPSBP_OK;
  table_add(&rows, "Time steppers\torder\tstages\tautomatic step\n");
  for (size_t i = 0; status == DPSBP_OK && catalogue_name(registry.steppers, i); i++) {
    Text text = {0};
    Tableau tableau;
    Schedule schedule;
    status = catalogue_read_stepper(catalogue_name(registry.steppers, i), &text, &tableau);
    text_free(&text);
    if (status != DPSBP_OK) break;
    schedule_create(&schedule, &tableau, SCHEDULE_BARE);
    table_add(&rows, "  %s\t%d\t%d\t%s\n", tableau.name, tableau.order, schedule.stage_count,
              tableau.embedded_order ? "yes" : "no");
  }
  printf("\n");
  table_end(&rows);
  return status;
}

/* A program with few operators may need one of its own in place of the case's. */
static bool can_run(const char *name, Text *option) {
  const OperatorTable *own = catalogue_operator(0);
  char override[2 * NAME_SIZE];
  snprintf(override, sizeof override, "operator=%s", own->name);
  for (size_t overrides = 0; overrides < 2; overrides++) {
    DpsbpCase *loaded = NULL;
    const DpsbpStatus status = dpsbp_case_load(name, &(const char *){override}, overrides, &loaded);
    dpsbp_case_destroy(loaded);
    if (status != DPSBP_OK) continue;
    if (overrides) text_printf(option, " Add --set %s", override);
    if (overrides && !own->nodes) text_printf(option, " --set mesh.nodes=%d", own->least_nodes);
    return true;
  }
  return false;
}

/* A shipped spec opens with a comment line that says what it is. */
static DpsbpStatus print_spec(const char *kind, const char *name) {
  Path path;
  Text source = {0}, line = {0};
  TRY(shipped_find(&path, kind, name));
  const DpsbpStatus status = text_read(&source, path.text);
  const char *about = strncmp(text_string(&source), "-- ", 3) == 0 ? text_string(&source) + 3 : "-";
  text_add_bytes(&line, about, strcspn(about, "\n"));
  if (strcmp(kind, "case") != 0 || can_run(name, &line)) print_entry(2, 21, name, &line);
  text_free(&source), text_free(&line);
  return status;
}

static DpsbpStatus print_shipped(const char *heading, const char *kind) {
  NameList list = {0};
  TRY(shipped_list(&list, kind));
  printf("\n%s\n", heading);
  DpsbpStatus status = DPSBP_OK;
  for (size_t i = 0; status == DPSBP_OK && i < list.count; i++) status = print_spec(kind, list.names[i]);
  shipped_list_free(&list);
  return status;
}

DpsbpStatus command_list(int argc, char **argv) {
  const Usage usage = {.command = "dpsbp list",
                       .operands = "",
                       .about =
                           "Lists the operators, equations and time steppers of this program, the shipped\n"
                           "studies, and the shipped cases that it can run.",
                       .example = "dpsbp list"};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;

  print_operators();
  TRY(print_equations());
  TRY(print_steppers());
  TRY(print_shipped("Studies", "study"));
  return print_shipped("Cases", "case");
}
