/* The picture of a run's probes: a panel for each field, with a curve for each probe. */
#ifndef RUNTIME_OUTPUT_PROBE_PICTURE_H
#define RUNTIME_OUTPUT_PROBE_PICTURE_H

#include "runtime/case/case.h"

typedef struct {
  const CaseOutput *output;
  const double *values; /* as in probes.csv */
  size_t rows;          /* at least one */
  int64_t steps;        /* taken so far, which tells what is round-off */
} ProbePicture;

/* Call it on rank 0. */
DpsbpStatus probe_picture(const char *path, const ProbePicture *picture);

#endif
