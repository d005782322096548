#include "tests/bench/machine.h"

#include "runtime/kernel/vector.h"

#include <omp.h>
#include <stdlib.h>

double machine_peak(int threads) {
  enum { CHAINS = 12, ROUNDS = 100000000 };
  volatile double near_one = 1 - 1e-9;
  const double start = omp_get_wtime();
  double sum = 0;
#pragma omp parallel num_threads(threads) reduction(+ : sum)
  {
    const V a = splat(near_one), b = splat(1 - near_one);
    V x[CHAINS];
    UNROLLED(k, CHAINS) x[k] = splat(k);
    for (int round = 0; round < ROUNDS; round++)
      UNROLLED(k, CHAINS) x[k] = a * x[k] + b;
    UNROLLED(k, CHAINS) sum += x[k][0];
  }
  const double flops = 2.0 * LANES * CHAINS * ROUNDS * threads;
  return sum > 0 ? flops / (1e9 * (omp_get_wtime() - start)) : 0;
}

double machine_bandwidth(size_t bytes, int threads) {
  const size_t count = bytes / sizeof(V), rounds = 1 + 4000000000U / bytes;
  V *all = aligned_alloc(sizeof(V), 3 * count * sizeof(V));
  if (!all) return 0;
  for (size_t i = 0; i < 3 * count; i++) all[i] = splat(1);
  const double start = omp_get_wtime();
  for (size_t round = 0; round < rounds; round++) {
    V *a = all + round % 3 * count;
    const V *b = all + (round + 1) % 3 * count, *c = all + (round + 2) % 3 * count;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (size_t i = 0; i < count; i++) a[i] = b[i] + 1e-9 * c[i];
  }
  const double seconds = omp_get_wtime() - start;
  free(all);
  return 4.0 * (double)(count * sizeof(V) * rounds) / (1e9 * seconds);
}
