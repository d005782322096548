/* How generated code is compiled. */
#ifndef GENERATOR_PROGRAM_COMPILER_H
#define GENERATOR_PROGRAM_COMPILER_H

#include "common/file.h"
#include "common/isa.h"
#include "generator/program/command_lines.h"

typedef struct {
  Path program;
  Path data, public_headers; /* installed, or in the source tree */
  Isa isa;
} Compiler;

/* `program` is an absolute path, or NULL for the usual one. `isa` is one of isa_names, or NULL for the best
 * that this processor runs. */
DpsbpStatus compiler_find(Compiler *compiler, const char *program, const char *isa);

/* Only kernels get the instruction set, and fused multiply-adds. */
void compiler_add_compilation(CommandLine *line, const Compiler *compiler, const char *source,
                              const char *object, bool kernels);

#endif
