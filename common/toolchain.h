/* The tools that make kernels: the C compiler, and dpsbp-gen. */
#ifndef COMMON_TOOLCHAIN_H
#define COMMON_TOOLCHAIN_H

#include "common/file.h"

/* $CC, or the one that built dpsbp, or cc. */
DpsbpStatus toolchain_compiler(Path *compiler);

/* The one that was installed or built with this code. */
DpsbpStatus toolchain_generator(Path *generator);

/* Where that is when it is not installed beside the code. A program from `dpsbp-gen solver` has its own. */
extern const char *toolchain_fallback;

#endif
