#include "generator/program/compiler.h"

#include "common/names.h"
#include "common/shipped.h"
#include "common/toolchain.h"

#include <configured.h>

static const char *const *const isa_options[] = {
    [ISA_AVX512] = (const char *const[]){CONFIGURED_AVX512, NULL},
    [ISA_AVX2] = (const char *const[]){CONFIGURED_AVX2, NULL},
    [ISA_PORTABLE] = (const char *const[]){CONFIGURED_PORTABLE, NULL}};

DpsbpStatus compiler_find(Compiler *compiler, const char *program, const char *isa) {
  size_t chosen = isa_best();
  if (isa) TRY(names_find("instruction set", isa, isa_names, ISA_COUNT, &chosen));
  compiler->isa = (Isa)chosen;
  TRY(program ? path_format(&compiler->program, "%s", program) : toolchain_compiler(&compiler->program));
  TRY(shipped_path(&compiler->data, ""));
  return shipped_path(&compiler->public_headers, "runtime/include");
}

void compiler_add_compilation(CommandLine *line, const Compiler *compiler, const char *source,
                              const char *object, bool kernels) {
  command_line_add(line, (const char *const[]){compiler->program.text, CONFIGURED_COMPILE, "-I", ".", "-I",
                                               compiler->data.text, "-I", compiler->public_headers.text, "-c",
                                               source, "-o", object, NULL});
  if (!kernels) return;
  command_line_add(line, isa_options[compiler->isa]);
  command_line_add(line, (const char *const[]){"-ffp-contract=fast", NULL});
}
