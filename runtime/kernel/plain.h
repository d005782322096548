/* The plain path: any formula on any operator, one derivative at a time, from tables. It checks the generated
 * kernels, serves the schemes that have none, and computes the diagnostics. It reads any layout. */
#ifndef RUNTIME_KERNEL_PLAIN_H
#define RUNTIME_KERNEL_PLAIN_H

#include "runtime/kernel/kernel.h"

/* Room to evaluate one formula on one element at a time. */
typedef struct Plain Plain;

DpsbpStatus plain_create(const Layout *layout, const Formula *formula, Plain **plain);
void plain_destroy(Plain *plain);

/* The formula at stage->in, good until the next call. Its outputs are plain_stride() apart, x fastest. */
const double *plain_evaluate(Plain *plain, const Stage *stage, int32_t element);
size_t plain_stride(const Plain *plain);

/* What Pass.run does, on a plain layout, where the formula is the rate or its tangent. */
bool plain_run(Plain *plain, const Stage *stage, const int32_t *elements, size_t count);

#endif
