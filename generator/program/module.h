/* What the runtime asks for when a case needs something that was not linked. */
#ifndef GENERATOR_PROGRAM_MODULE_H
#define GENERATOR_PROGRAM_MODULE_H

#include "common/error.h"

typedef struct {
  const char *operator_spec, *equation_spec; /* paths; without the second, only the table is made */
  const char *equation, *form, *rule;        /* NULL: the file's first, and the defaults */
  const char *with;                          /* as equation_file_load() takes it */
  const char *isa;                           /* NULL: this processor's best */
  const char *compiler;                      /* NULL: the usual one */
  const char *symbol;
  const char *folder;
} ModuleRequest;

/* Derives and verifies the operator. Then writes FOLDER/table.json, or else FOLDER/kernel.so, which points to
 * its routines from SYMBOL_rate and SYMBOL_tangent. Their sources stay beside it. */
DpsbpStatus module_build(const ModuleRequest *request);

#endif
