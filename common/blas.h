/* OpenBLAS maps a buffer of 128 MiB for each thread, and tries for ever if it cannot, as under ulimit -v.
 * These functions see to it that it never has to. They are for the thread that calls BLAS and LAPACK. */
#ifndef COMMON_BLAS_H
#define COMMON_BLAS_H

#include "common/error.h"

/* Call it before any routine of BLAS, LAPACK or ARPACK. It takes this thread's buffer once, or refuses. */
DpsbpStatus blas_prepare(void);

/* Prepares, and lets OpenBLAS use `threads`, or as many as leave `spared` bytes for the caller. */
DpsbpStatus blas_use_threads(int32_t threads, size_t spared);

/* OpenBLAS starts its threads as it is loaded, unless the environment says otherwise. So under a limit on
 * memory, this starts the program again with such an environment. */
void blas_before_loading(int argc, char **argv, char **environment);

/* For the file of a program's main(): runs blas_before_loading() ahead of every library's constructor. */
#define BLAS_GUARD_START                                                                                     \
  __attribute__((used, section(".preinit_array"))) static void (*blas_guard)(int, char **, char **) =        \
      blas_before_loading

/* Ends OpenBLAS's threads, which spin for a tenth of a second after loading. Its next call starts them again.
 */
void blas_rest(void);

#endif
