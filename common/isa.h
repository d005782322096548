/* The instruction sets that kernels are compiled for. */
#ifndef COMMON_ISA_H
#define COMMON_ISA_H

#include <stdbool.h>

/* Best first. */
typedef enum { ISA_AVX512, ISA_AVX2, ISA_PORTABLE, ISA_COUNT } Isa;

/* Ends with NULL. */
extern const char *const isa_names[];

/* The doubles in a vector. */
static inline int isa_lanes(Isa isa) { return 8 >> isa; }

/* On this processor. */
bool isa_runs(Isa isa);
Isa isa_best(void);

/* A function whose file the build compiles once for each of them: its names, and the one to call. */
#define EACH_ISA(name) name##_avx512, name##_avx2, name##_portable
#ifdef __x86_64__
#define BEST_ISA(name)                                                                                       \
  (isa_runs(ISA_AVX512) ? name##_avx512 : isa_runs(ISA_AVX2) ? name##_avx2 : name##_portable)
#else
#define BEST_ISA(name) name##_portable
#endif

#endif
