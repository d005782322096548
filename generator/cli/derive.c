#include "generator/cli/commands.h"

#include "common/file.h"
#include "generator/derive/operator.h"
#include "generator/design/figures.h"
#include "generator/operator/rational.h"
#include "generator/stepper/report.h"

#include <stdlib.h>

static void print_values(const char *label, mpq_t *values, int32_t count) {
  printf("  %-16s", label);
  for (int32_t i = 0; i < count; i++)
    printf("%s %.10g", i && i % 6 == 0 ? "\n                  " : "", rational_double(values[i]));
  printf("\n");
}

static DpsbpStatus print_element(const Operator *op) {
  const OperatorInfo *info = operator_info(op);
  Matrices *m = NULL;
  TRY(operator_matrices(op, info->nodes, &m));
  printf("  %-16s %d; D+ and D- are exact to degree %d\n", "degree", info->order, info->boundary_order);
  printf("  %-16s %d bits\n", "precision", m->bits);
  print_values("nodes", m->x, m->nodes);
  print_values("weights", m->h, m->nodes);
  matrices_destroy(m);
  return DPSBP_OK;
}

static DpsbpStatus print_differences(const Operator *op) {
  const OperatorInfo *info = operator_info(op);
  Matrices *m = NULL;
  TRY(operator_matrices(op, FIGURE_NODES, &m));
  printf("  %-16s %d in the interior, %d in %d boundary row%s\n", "order", info->order, info->boundary_order,
         info->rows, info->rows == 1 ? "" : "s");
  printf("  %-16s %d\n", "least nodes", info->least_nodes);
  printf("  %-16s %d to %d\n", "offsets", info->first, info->reach);
  print_values("stencil", m->d_plus + info->rows * (m->nodes + 1) + info->first, info->width);
  print_values("first nodes", m->x, info->rows);
  print_values("first weights", m->h, info->rows);
  double error = 0, radius = 0;
  DpsbpStatus status = wave_error(m, &error);
  if (status == DPSBP_OK) status = spectral_radius(m, &radius);
  matrices_destroy(m);
  TRY(status);
  printf("  %-16s %.3e\n  %-16s %.3f\n", "wave error", error, "spectral radius", radius);
  return DPSBP_OK;
}

static DpsbpStatus print_operator(const Operator *op) {
  const OperatorInfo *info = operator_info(op);
  printf("%s, of the family %s\n", info->name, info->family);
  if (info->source) printf("  %-16s %s\n", "source", info->source);
  TRY(info->nodes ? print_element(op) : print_differences(op));
  const Verification *verification = operator_verification(op);
  for (Identity i = 0; i < IDENTITY_COUNT; i++) {
    const double residual = verification->checks[i].residual;
    printf("  %-16s ", identity_name(i));
    if (verification->exact)
      printf("holds exactly, on every node count\n");
    else if (residual < 1e-300)
      printf("holds, with residual under 1e-300\n");
    else
      printf("holds, with residual %.1e\n", residual);
  }
  return DPSBP_OK;
}

static DpsbpStatus write_pinned(const Operator *op, Draft *draft) {
  char *lua = NULL;
  TRY(operator_pinned_spec(op, &lua));
  (void)fputs(lua, draft->stream);
  free(lua);
  return file_commit(draft);
}

DpsbpStatus command_derive(int argc, char **argv) {
  const char *out = NULL;
  bool overwrite = false;
  const Option options[] = {
      {"-o", "FILE", "write a pinned spec: the same operator on any machine, with no search", .text = &out},
      {"--overwrite", NULL, "replace FILE if it exists", .flag = &overwrite}};
  const Usage usage = {
      "dpsbp-gen derive",
      "OPERATOR|STEPPER",
      "Derives an operator from a shipped name or a Lua spec, and verifies A.1 to A.4.\n"
      "For a time stepper, verifies the order conditions and reports its stability.",
      "dpsbp-gen derive fd4\ndpsbp-gen derive mine.lua -o pinned.lua\ndpsbp-gen derive ssprk104",
      options,
      COUNT(options),
      .least_operands = 1,
      .most_operands = 1};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;

  Path stepper;
  if (stepper_find(arguments.operands.items[0], &stepper))
    return out ? FAIL(DPSBP_BAD_INPUT, "-o: a stepper has nothing to pin; leave the option out")
               : stepper_report(stepper.text, NULL);

  /* A search can take minutes, so a file that cannot be written is found out first. */
  Draft draft = {0};
  if (out && !overwrite && file_exists(out))
    return FAIL(DPSBP_BAD_INPUT, "%s: exists already; choose another name, or add --overwrite", out);
  if (out) TRY(file_begin(&draft, out));
  if (out) file_discard(&draft);

  Operator *op = NULL;
  TRY(operator_load(arguments.operands.items[0], &op));
  DpsbpStatus status = out ? file_begin(&draft, out) : DPSBP_OK;
  if (status == DPSBP_OK && out) status = write_pinned(op, &draft);
  if (out) file_discard(&draft);
  if (status == DPSBP_OK) status = print_operator(op);
  operator_destroy(op);
  return status;
}
