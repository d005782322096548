/* Error against seconds, for several operators on one case. */
#ifndef RUNTIME_COMPARE_COMPARE_H
#define RUNTIME_COMPARE_COMPARE_H

#include "common/options.h"

typedef struct {
  const char *case_name, *out;
  const Words *overrides, *data;
  const char *operators; /* with commas between them */
  const char *field;     /* or NULL for the largest error of any */
  double error;          /* to reach, or 0 */
  double seconds;        /* a run that takes this long is the last of its operator */
  int32_t threads;
  bool by_processor, overwrite;
} CompareOptions;

/* `loaded` is the case with those overrides. DPSBP_FAILED if no operator reaches the error. */
DpsbpStatus compare_case(const DpsbpCase *loaded, const CompareOptions *options);

#endif
