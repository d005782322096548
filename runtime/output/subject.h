/* What field files and pictures show: a solver's present state, and the running maxima of its run. */
#ifndef RUNTIME_OUTPUT_SUBJECT_H
#define RUNTIME_OUTPUT_SUBJECT_H

#include "runtime/case/case.h"
#include "runtime/output/stream.h"
#include "runtime/solver/maxima.h"

typedef struct {
  const DpsbpCase *loaded;
  DpsbpSolver *solver;
  const Maxima *maxima; /* those of the case; may be NULL if none is asked for below */
} Subject;

/* For the name of a maximum, that of its field; otherwise NULL. */
const char *subject_maximum_of(const DpsbpCase *loaded, const char *name);

/* A field, a derived field or a maximum: into new memory, or through stream_to_file(). Collective. */
DpsbpStatus subject_values(Subject subject, const char *name, double **values);
DpsbpStatus subject_write(Subject subject, const char *name, const Draft *draft, int64_t offset);

#endif
