/* What generated code hands to the runtime: a program's operators, specs and linked kernels. */
#ifndef RUNTIME_KERNEL_REGISTRY_H
#define RUNTIME_KERNEL_REGISTRY_H

#include "runtime/kernel/kernel.h"

/* The runtime reads these just as it reads a user's file. */
typedef struct {
  const char *file, *text;
  const char *const *names; /* of the equations, or the stepper, that it defines */
} EmbeddedSpec;

/* Each list ends with NULL, but for the list of lists. */
typedef struct {
  const OperatorTable *const *operators;
  const EmbeddedSpec *const *equations, *const *steppers;
  const Kernel *const *const *kernels; /* for each operator and instruction set; NULL if it was not built */
  size_t kernel_lists;
} Registry;

/* For generated registries. Kernels are weak symbols, so a registry need not know which of them were built.
 */
#define KERNEL_LIST(stem, isa)                                                                               \
  extern const Kernel *const generated_kernels_##stem##_##isa[] __attribute__((weak))
#define DECLARE_OPERATOR(stem)                                                                               \
  KERNEL_LIST(stem, avx512);                                                                                 \
  KERNEL_LIST(stem, avx2);                                                                                   \
  KERNEL_LIST(stem, portable);                                                                               \
  extern const OperatorTable generated_operator_##stem
#define KERNELS_OF(stem)                                                                                     \
  generated_kernels_##stem##_avx512, generated_kernels_##stem##_avx2, generated_kernels_##stem##_portable

/* Each program links its own. */
extern const Registry registry;

#endif
