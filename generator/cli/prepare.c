#include "generator/cli/commands.h"

#include "common/isa.h"
#include "generator/program/module.h"

DpsbpStatus command_prepare(int argc, char **argv) {
  ModuleRequest request = {.symbol = "dpsbp"};
  const Option options[] = {
      {"-o", "DIR", "where the files go", .text = &request.folder, .required = true},
      {"--equation", "NAME", "which of the file's equations (default: the first)", .text = &request.equation},
      {"--form", "NAME", "the form (default: the equation's)", .text = &request.form},
      {"--rule", "NAME", "the rule of upwinding (default: the equation's)", .text = &request.rule},
      {"--with", "NAMES", "the fixed fields and optional parameters in use, as in b,manning",
       .text = &request.with},
      {"--isa", "NAME", "the instruction set (default: this processor's best)", .text = &request.isa,
       .choices = isa_names},
      {"--compiler", "PATH", "the C compiler, by its whole path (default: CC)", .text = &request.compiler},
      {"--symbol", "NAME", "what the kernel's exported names start with", .text = &request.symbol}};
  const Usage usage = {
      "dpsbp-gen prepare",
      "OPERATOR [EQUATION_FILE]",
      "Makes an operator's table, or with an equation one kernel, as dpsbp does on first use.\n"
      "Run it yourself to read a kernel's C: the sources stay in DIR.",
      "dpsbp-gen prepare dg3 my-equation.lua -o kernel",
      options,
      COUNT(options),
      .least_operands = 1,
      .most_operands = 2};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;
  request.operator_spec = arguments.operands.items[0];
  request.equation_spec = arguments.operands.count > 1 ? arguments.operands.items[1] : NULL;
  return module_build(&request);
}
