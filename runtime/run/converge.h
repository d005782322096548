/* A convergence study: the error of a case on finer and finer meshes, into convergence.csv, convergence.png
 * and summary.json. */
#ifndef RUNTIME_RUN_CONVERGE_H
#define RUNTIME_RUN_CONVERGE_H

#include "runtime/case/case.h"
#include "runtime/output/folder.h"

enum { MOST_LEVELS = 12 };

typedef enum { REFINE_AS_SUITS, REFINE_ELEMENTS, REFINE_NODES } Refinement;

typedef struct {
  const char *out;
  FolderMode mode;
  int32_t threads, levels;
  Refinement refinement; /* what suits DG is elements, and what suits finite differences is nodes */
} ConvergeOptions;

/* Collective. */
DpsbpStatus converge_case(DpsbpCase *loaded, const ConvergeOptions *options);

#endif
