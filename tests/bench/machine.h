/* The two roofs of the roofline, with the kernels' instruction set. */
#ifndef TESTS_BENCH_MACHINE_H
#define TESTS_BENCH_MACHINE_H

#include <stddef.h>

/* Flops a nanosecond, from independent chains of fused multiply-adds. */
double machine_peak(int threads);

/* Bytes a nanosecond, for a = b + s c over three arrays of `bytes` each. The write counts twice, since the
 * line is read first. */
double machine_bandwidth(size_t bytes, int threads);

#endif
