/* Tables and kernels on demand: from the cache, or else from dpsbp-gen, which derives and verifies them. */
#ifndef RUNTIME_CACHE_DEMAND_H
#define RUNTIME_CACHE_DEMAND_H

#include "common/equation/spec.h"
#include "common/isa.h"
#include "runtime/kernel/kernel.h"

/* The table of the operator whose spec, or whose matrices, are at this path, in one block to free(). */
DpsbpStatus demand_table(const char *path, OperatorTable **table);

/* The same from what dpsbp-gen wrote. */
DpsbpStatus demand_parse_table(const Text *json, OperatorTable **table);

typedef struct {
  const OperatorTable *table;
  const char *equation_text;
  const EquationSpec *equation;
  const SchemeSpec *scheme;
  Isa isa;
  const char *with;
} KernelRequest;

/* A kernel and the shared object that holds it. Start from zeros. */
typedef struct {
  Kernel kernel;
  void *library;
  int descriptor;
} Module;

/* The kernel's strings are those of the request. */
DpsbpStatus demand_kernel(const KernelRequest *request, Module *module);
void module_unload(Module *module);

#endif
