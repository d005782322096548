/* A solver started from a case, for the tests of this folder. */
#ifndef TESTS_ANALYSIS_FIXTURE_H
#define TESTS_ANALYSIS_FIXTURE_H

#include "tests/support/support.h"

#include <string.h>

#define NO_UPWINDING " upwind.volume=0 upwind.interface=0"

typedef struct {
  DpsbpCase *loaded;
  DpsbpSolver *solver;
} Fixture;

/* `overrides` are separated by spaces. */
static inline Fixture fixture_start(const char *name, const char *overrides) {
  char text[512], *rest = NULL;
  const char *words[16];
  size_t count = 0;
  snprintf(text, sizeof text, "%s", overrides);
  for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
    words[count++] = word;
  Fixture fixture = {0};
  assert_ok(dpsbp_case_load(name, words, count, &fixture.loaded));
  DpsbpProblem problem = dpsbp_case_problem(fixture.loaded);
  problem.threads = 1;
  assert_ok(dpsbp_case_start(fixture.loaded, &problem, &fixture.solver));
  return fixture;
}

static inline void fixture_end(Fixture fixture) {
  dpsbp_solver_destroy(fixture.solver);
  dpsbp_case_destroy(fixture.loaded);
}

#endif
