#include "common/isa.h"

#include <stddef.h>

const char *const isa_names[] = {
    [ISA_AVX512] = "avx512", [ISA_AVX2] = "avx2", [ISA_PORTABLE] = "portable", NULL};

bool isa_runs(Isa isa) {
#ifdef __x86_64__
  if (isa == ISA_AVX512) return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
  if (isa == ISA_AVX2) return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
  return isa == ISA_PORTABLE;
}

Isa isa_best(void) {
  Isa isa = ISA_AVX512;
  while (!isa_runs(isa)) isa++;
  return isa;
}
