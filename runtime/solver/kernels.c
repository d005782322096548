/* Finds a solver's kernel: a linked one, or one made on demand, or none. */
#include "runtime/solver/private.h"

#include "common/note.h"

#include <string.h>

static const Kernel *linked_kernel(const DpsbpSolver *solver, Isa isa) {
  if (!solver->equation.linked || *solver->equation.with || solver->op.owned) return NULL;
  return catalogue_kernel(solver->op.table->name, solver->equation.spec->name, solver->scheme,
                          isa_names[isa]);
}

static DpsbpStatus obtain(DpsbpSolver *solver, Isa isa) {
  solver->kernel = linked_kernel(solver, isa);
  if (solver->kernel) return DPSBP_OK;
  const KernelRequest request = {solver->op.table,
                                 catalogue_equation_text(&solver->equation),
                                 solver->equation.spec,
                                 solver->scheme,
                                 isa,
                                 solver->equation.with};
  TRY(demand_kernel(&request, &solver->module));
  solver->kernel = &solver->module.kernel;
  return DPSBP_OK;
}

/* Rank 0 goes first, so that the others find in the cache what it has made. All get the kernel, or none. */
static DpsbpStatus obtain_on_all_ranks(DpsbpSolver *solver, Isa isa) {
  DpsbpStatus status = ranks_agree(ranks_self() == 0 ? obtain(solver, isa) : DPSBP_OK);
  if (status == DPSBP_OK) status = ranks_agree(ranks_self() == 0 ? DPSBP_OK : obtain(solver, isa));
  if (status != DPSBP_OK) solver->kernel = NULL;
  return status;
}

static DpsbpStatus obtain_wanted(DpsbpSolver *solver, Isa best, const char *wanted) {
  static const char *const choices[] = {"avx512", "avx2", "portable", "plain"};
  size_t choice = 0;
  if (names_find("kind of kernels", wanted, choices, COUNT(choices), &choice) != DPSBP_OK)
    return FAIL(DPSBP_BAD_INPUT, "kernels: %s", dpsbp_error_message());
  if (choice == ISA_COUNT) return DPSBP_OK;
  if (choice < best)
    return FAIL(DPSBP_BAD_INPUT,
                "kernels: no %s kernel runs on this processor; leave the key out, or use \"%s\"", wanted,
                isa_names[best]);
  if (obtain_on_all_ranks(solver, (Isa)choice) == DPSBP_OK) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "kernels: this program has no %s kernel for %s with this scheme, and cannot make one: %s",
              wanted, solver->op.table->name, dpsbp_error_message());
}

/* A program that was built for a lesser instruction set keeps to it: that was its builder's choice. */
DpsbpStatus solver_choose_kernel(DpsbpSolver *solver, const char *wanted) {
  const Isa best = (Isa)ranks_max(isa_best());
  if (wanted) return obtain_wanted(solver, best, wanted);
  for (Isa isa = best; !solver->kernel && isa < ISA_COUNT; isa++) solver->kernel = linked_kernel(solver, isa);
  if (solver->kernel || obtain_on_all_ranks(solver, best) == DPSBP_OK) return DPSBP_OK;
  note_send("%s with %s runs on the plain path, which is many times slower, for want of a kernel: %s",
            solver->equation.spec->name, solver->op.table->name, dpsbp_error_message());
  return DPSBP_OK;
}
