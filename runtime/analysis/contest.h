/* What `dpsbp perturb` compares: the table `perturb` of a case. */
#ifndef RUNTIME_ANALYSIS_CONTEST_H
#define RUNTIME_ANALYSIS_CONTEST_H

#include "runtime/case/case.h"

enum { MOST_CONTESTANTS = 8 };

typedef struct {
  const char *name;
  DpsbpProblem problem;
} Contestant;

/* Its strings live as long as the case. */
typedef struct {
  double amplitude;
  DpsbpProblem origin; /* of the mode: the equation's default form, without upwinding */
  size_t count;
  Contestant schemes[MOST_CONTESTANTS];
} Contest;

/* By default, every form of the equation without upwinding meets the case's own scheme. */
DpsbpStatus contest_read(const DpsbpCase *loaded, int32_t threads, Contest *contest);

#endif
