#include "generator/cli/commands.h"

#include "common/isa.h"
#include "generator/program/program.h"

#include <stdio.h>

DpsbpStatus command_solver(int argc, char **argv) {
  ProgramRequest request = {0};
  const Option options[] = {
      {"-o", "PROGRAM", "the program to make", .text = &request.output, .required = true},
      {"--all-schemes", NULL, "fuse every form and rule, not only a system's default",
       .flag = &request.all_schemes},
      {"--isa", "NAME", "the kernels' instruction set (default: this processor's best)", .text = &request.isa,
       .choices = isa_names}};
  const Usage usage = {
      "dpsbp-gen solver",
      "SPEC...",
      "Makes a program like dpsbp for just these operators and equations. A SPEC is a Lua file,\n"
      "a shipped name, or an operator's table that passes the audit. With no equation among them,\n"
      "the program has the shipped ones.",
      "dpsbp-gen solver my-operator.lua my-equation.lua -o my-solver\n"
      "dpsbp-gen solver dg6 swe2d -o my-solver",
      options,
      COUNT(options),
      .least_operands = 1,
      .most_operands = MOST_WORDS};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;
  request.specs = arguments.operands.items;
  request.spec_count = arguments.operands.count;
  TRY(program_build(&request));
  printf("Made %s\n", request.output);
  return DPSBP_OK;
}
