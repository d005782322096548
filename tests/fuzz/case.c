/* A case, whose comment lines "--set KEY=VALUE" are overrides, gives a solver that can step, or a message. */
#include "runtime/case/case.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static bool is_small(const DpsbpCase *loaded, DpsbpProblem problem) {
  double nodes = 1;
  for (int32_t d = 0; d < problem.dimensions; d++)
    nodes *= (double)(d < 2 ? problem.elements : case_box(loaded)->elements)[d] *
             (problem.nodes ? problem.nodes : 5);
  return nodes <= 700;
}

static void try_out(DpsbpCase *loaded) {
  DpsbpProblem problem = dpsbp_case_problem(loaded);
  problem.kernels = "plain";
  if (!is_small(loaded, problem)) problem.elements[0] = problem.elements[1] = 1;
  DpsbpSolver *solver = NULL;
  if (!is_small(loaded, problem) || dpsbp_case_start(loaded, &problem, &solver) != DPSBP_OK) return;
  double errors[MOST_NAMES];
  if (dpsbp_solver_advance(solver, dpsbp_case_stop(loaded), 1) == DPSBP_OK)
    dpsbp_case_l2_error(loaded, solver, errors);
  dpsbp_solver_destroy(solver);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Text input = {0};
  text_add_bytes(&input, data, size);
  static const char mark[] = "--set ";
  const char *overrides[8];
  size_t count = 0;
  for (char *line = strtok(input.data, "\n"); line && count < COUNT(overrides); line = strtok(NULL, "\n"))
    if (strncmp(line, mark, strlen(mark)) == 0) overrides[count++] = line + strlen(mark);
  DpsbpCase *loaded = NULL;
  error_set("%s", "");
  if (dpsbp_case_load(fuzz_file("case.lua", data, size), overrides, count, &loaded) == DPSBP_OK)
    try_out(loaded);
  else if (!*dpsbp_error_message())
    abort();
  dpsbp_case_destroy(loaded);
  text_free(&input);
  return 0;
}
