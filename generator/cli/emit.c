#include "generator/cli/commands.h"

#include "generator/emit/emit.h"

DpsbpStatus command_emit(int argc, char **argv) {
  const char *folder = NULL;
  const Option options[] = {{"-o", "DIR", "where the C files go", .text = &folder, .required = true}};
  const Usage usage = {
      "dpsbp-gen emit",
      "SPEC...",
      "Writes the tables and kernels of operator and equation specs as C, as the build does.\n"
      "Nothing is written unless every operator passes verification.",
      "dpsbp-gen emit dg4 burgers -o code",
      options,
      COUNT(options),
      .least_operands = 1,
      .most_operands = MOST_WORDS};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;
  return emit_specs(arguments.operands.items, arguments.operands.count, folder, NULL);
}
