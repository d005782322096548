#include "common/blas.h"
#include "common/launcher.h"
#include "runtime/cli/commands.h"
#include "runtime/output/console.h"
#include "runtime/output/dataset.h"
#include "runtime/parallel/ranks.h"
#include "runtime/run/run.h"

#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

BLAS_GUARD_START;

static const Command commands[] = {
    {"run", "run a case", command_run},
    {"converge", "measure a case's order of accuracy", command_converge},
    {"compare", "find which operator reaches an error in the least time", command_compare},
    {"spectrum", "find whether a case's scheme lets any mode grow", command_spectrum},
    {"perturb", "follow the fastest mode under several schemes", command_perturb},
    {"study", "do the runs of a study, and write its report", command_study},
    {"paper", "reproduce the paper's results in one report", command_paper},
    {"list", "list the operators, equations, steppers, cases and studies", command_list},
    {"cache", "list or remove the kernels that were made on demand", command_cache},
};

static const Program program = {"dpsbp",
                                "Solves conservation laws with dual-pairing summation-by-parts operators.",
                                "dpsbp run turbulence", commands, COUNT(commands)};

static DpsbpStatus check_distributed(const char *name) {
  for (size_t i = 0; ranks_count() > 1 && i < COUNT(commands); i++) {
    const Command *command = &commands[i];
    if (strcmp(name, command->name) == 0 && command->run != command_run && command->run != command_converge)
      return FAIL(DPSBP_BAD_INPUT,
                  "%s cannot run on %d ranks, as only run and converge can; start it without "
                  "mpirun",
                  name, ranks_count());
  }
  return DPSBP_OK;
}

/* A command may make several solvers, each with the same things to say. */
static void print_note(void *said, const char *note) {
  if (strstr(text_string(said), note)) return;
  text_printf(said, "%s\n", note);
  console_note("note: %s\n", note);
}

/* All ranks run the same code, so the others' help texts and tables would be copies of rank 0's. Help must
 * come even where MPI cannot start. */
static DpsbpStatus serve(int argc, char **argv) {
  const bool alone = options_only_inform(argc, argv);
  if (!alone) TRY(ranks_start());
  const long self = alone ? launcher_read().self : ranks_self();
  if (self != 0 && !freopen("/dev/null", "w", stdout)) clearerr(stdout);
  if (argc > 1) TRY(check_distributed(argv[1]));
  return options_dispatch(&program, argc, argv);
}

/* Left to itself, glibc would keep freed grid functions of up to 32 MB. */
static void return_large_blocks(void) {
#ifdef M_MMAP_THRESHOLD
  enum { LARGE = 6 << 20 };
  mallopt(M_MMAP_THRESHOLD, LARGE), mallopt(M_TRIM_THRESHOLD, 2 * LARGE);
#endif
}

int main(int argc, char **argv) {
  enum { SIGNAL_STATUS = 128 }; /* plus the signal's number, as shells have it */
  signal(SIGXFSZ, SIG_IGN);     /* a file size limit is then a failed write, like a full disk */
  return_large_blocks();
  blas_rest();
  Text said = {0};
  dpsbp_set_note_handler(print_note, &said);
  const DpsbpStatus status = serve(argc, argv);
  text_free(&said);
  int exit_status = ranks_self() == 0 ? options_finish(&program, status) : (int)status;
  ranks_finish();
  if (status == DPSBP_FAILED && run_signal()) exit_status = SIGNAL_STATUS + run_signal();
  if (dataset_left_open()) _Exit(exit_status);
  return exit_status;
}
