/* The functions of vector.h for one double, so that the generator prints the plain path in the same words. */
#ifndef RUNTIME_KERNEL_SCALAR_H
#define RUNTIME_KERNEL_SCALAR_H

#include <math.h>

typedef double V;

#define v_abs fabs
#define v_sqrt sqrt
#define v_exp exp
#define v_log log
#define v_sin sin
#define v_cos cos
#define v_pow pow

static inline V splat(double a) { return a; }
static inline V v_pick(V a, V b, V x, V y) { return a > b ? x : y; }
static inline V v_max(V a, V b) { return a > b ? a : b; }

#endif
