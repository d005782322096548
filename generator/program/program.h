/* From specs to a program: `dpsbp` with just those operators and equations. */
#ifndef GENERATOR_PROGRAM_PROGRAM_H
#define GENERATOR_PROGRAM_PROGRAM_H

#include "common/error.h"

typedef struct {
  const char *const *specs; /* as emit_specs() takes them */
  size_t spec_count;
  const char *output;
  const char *isa;  /* from isa_names; NULL: the best that this processor runs */
  bool all_schemes; /* fuse every form and rule, not only a system's default */
} ProgramRequest;

/* An older program stays until the new one is whole. Nothing else is ever replaced. */
DpsbpStatus program_build(const ProgramRequest *request);

#endif
