#include "runtime/kernel/registry.h"

#include "common/names.h"
#include "runtime/kernel/kernel.h"

#include <string.h>

enum { MOST_NAMES = 512 };

const OperatorTable *registry_operator(size_t i) {
  const OperatorTable *const *table = registry.operators;
  for (; *table && i > 0; i--) table++;
  return *table;
}

const Equation *registry_equation(size_t i) {
  for (const Equation *const *const *file = registry.equations; *file; file++)
    for (const Equation *const *equation = *file; *equation; equation++)
      if (i-- == 0) return *equation;
  return NULL;
}

DpsbpStatus registry_find_operator(const char *name, const OperatorTable **table) {
  const char *names[MOST_NAMES];
  size_t count = 0, index = 0;
  for (; count < MOST_NAMES && registry_operator(count); count++)
    names[count] = registry_operator(count)->name;
  TRY(names_find("operator", name, names, count, &index));
  *table = registry_operator(index);
  return DPSBP_OK;
}

DpsbpStatus registry_find_equation(const char *name, const Equation **equation) {
  const char *names[MOST_NAMES];
  size_t count = 0, index = 0;
  for (; count < MOST_NAMES && registry_equation(count); count++)
    names[count] = registry_equation(count)->name;
  TRY(names_find("equation", name, names, count, &index));
  *equation = registry_equation(index);
  return DPSBP_OK;
}

static bool processor_runs(const Kernel *kernel) {
#ifdef __x86_64__
  if (strcmp(kernel->isa, "avx512") == 0)
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
  if (strcmp(kernel->isa, "avx2") == 0)
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
  return strcmp(kernel->isa, "portable") == 0;
}

const Kernel *registry_find_kernel(const OperatorTable *table, const Scheme *scheme, const char *isa) {
  const Kernel *best = NULL;
  for (size_t list = 0; list < registry.kernel_lists; list++)
    for (const Kernel *const *entry = registry.kernels[list]; entry && *entry; entry++) {
      const Kernel *kernel = *entry;
      if (kernel->table != table || kernel->scheme != scheme || !processor_runs(kernel)) continue;
      if (isa ? strcmp(kernel->isa, isa) == 0 : !best || kernel->lanes > best->lanes) best = kernel;
    }
  return best;
}

const char *registry_best_kernels(const OperatorTable *table, const Scheme *scheme) {
  const Kernel *kernel = registry_find_kernel(table, scheme, NULL);
  return kernel ? kernel->isa : "plain";
}
