#include "common/shipped.h"
#include "runtime/cli/commands.h"
#include "runtime/kernel/registry.h"

#include <string.h>

static void print_names(const char *label, const char *const *names, int32_t count) {
  if (count == 0) return;
  printf("    %-12s", label);
  for (int32_t i = 0; i < count; i++) printf("%s%s", i ? ", " : "", names[i]);
  printf("\n");
}

static void print_schemes(const Equation *equation) {
  const char *form = NULL;
  for (int32_t i = 0; i < equation->scheme_count; i++) {
    const Scheme *scheme = &equation->schemes[i];
    if (form && strcmp(form, scheme->form) == 0)
      printf(", %s", scheme->rule);
    else
      printf("%s    %-12s%s, with the rules %s", form ? "\n" : "", "form", scheme->form, scheme->rule);
    form = scheme->form;
  }
  printf("\n    %-12s%s with %s\n", "default", equation->default_form, equation->default_rule);
}

static void print_equation(const Equation *equation) {
  printf("  %s (%dD)\n", equation->name, equation->dimensions);
  print_names("fields", equation->field_names, equation->fields);
  print_names("derived", equation->derived_names, equation->derived);
  for (int32_t i = 0; i < equation->parameter_count; i++)
    printf(i ? "%s%s = %g" : "    %-12s%s = %g", i ? ", " : "parameters", equation->parameters[i].name,
           equation->parameters[i].value);
  if (equation->parameter_count) printf("\n");
  print_schemes(equation);
}

/* The instruction set of its fused kernels, or "plain" if it has none. */
static const char *kernels_of(const OperatorTable *table) {
  const char *best = "plain";
  for (size_t i = 0; registry_equation(i); i++) {
    const Equation *equation = registry_equation(i);
    for (int32_t s = 0; s < equation->scheme_count && strcmp(best, "plain") == 0; s++)
      best = registry_best_kernels(table, &equation->schemes[s]);
  }
  return best;
}

static void print_operators(void) {
  printf("%-14s%-9s%6s%10s  %-13s%s\n", "Operators", "family", "order", "boundary", "nodes", "kernels");
  for (size_t i = 0; registry_operator(i); i++) {
    const OperatorTable *table = registry_operator(i);
    char nodes[32];
    snprintf(nodes, sizeof nodes, "%d%s", table->nodes ? table->nodes : table->least_nodes,
             table->nodes ? "" : " or more");
    printf("  %-11s %-9s%6d%10d  %-13s%s\n", table->name, table->family, table->order, table->boundary_order,
           nodes, kernels_of(table));
  }
}

/* A shipped case opens with a comment line that says what it is. */
static DpsbpStatus print_case(const char *name) {
  Path path;
  Text source = {0};
  TRY(shipped_find(&path, "case", name));
  const DpsbpStatus status = text_read(&source, path.text);
  const char *about = strncmp(text_string(&source), "-- ", 3) == 0 ? text_string(&source) + 3 : "";
  printf("  %-21s %.*s\n", name, (int)strcspn(about, "\n"), about);
  text_free(&source);
  return status;
}

DpsbpStatus command_list(int argc, char **argv) {
  const Usage usage = {.command = "dpsbp list",
                       .operands = "",
                       .about = "Lists the operators and equations of this program, and the shipped cases.",
                       .example = "dpsbp list"};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;

  print_operators();
  printf("\nEquations\n");
  for (size_t i = 0; registry_equation(i); i++) print_equation(registry_equation(i));
  NameList cases = {0};
  TRY(shipped_list(&cases, "case"));
  printf("\nCases\n");
  DpsbpStatus status = DPSBP_OK;
  for (size_t i = 0; status == DPSBP_OK && i < cases.count; i++) status = print_case(cases.names[i]);
  shipped_list_free(&cases);
  return status;
}
