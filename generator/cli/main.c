#include "common/blas.h"
#include "generator/cli/commands.h"

#include <stdio.h>

BLAS_GUARD_START;

static const Command commands[] = {
    {"derive", "derive an operator from its spec, and verify it", command_derive},
    {"audit", "check and measure an operator, ours or anybody's table", command_audit},
    {"export", "write an operator as JSON, CSV, Matrix Market, LaTeX, C or Fortran", command_export},
    {"solver", "make a specialised solver from operator and equation specs", command_solver},
    {"emit", "write the tables and kernels of specs as C, as the build does", command_emit},
    {"prepare", "make a table or a kernel for the cache, as dpsbp does on first use", command_prepare},
};

static void print_note(void *context, const char *note) {
  (void)context;
  fprintf(stderr, "note: %s\n", note);
}

int main(int argc, char **argv) {
  dpsbp_set_note_handler(print_note, NULL);
  const Program program = {.name = "dpsbp-gen",
                           .about = "Derives, audits and exports dual-pairing summation-by-parts operators,\n"
                                    "and generates solvers for them.",
                           .example = "dpsbp-gen audit fd4",
                           .commands = commands,
                           .command_count = COUNT(commands)};
  return options_finish(&program, options_dispatch(&program, argc, argv));
}
