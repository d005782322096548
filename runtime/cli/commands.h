/* The commands of `dpsbp`, which main.c lists, and the options that they share:
 *
 *   CaseOptions shared = {0};
 *   const Option options[] = {CASE_OPTIONS(shared), {"--mine", ...}};
 *   ... options_parse() ...
 *   TRY(case_options_load(&shared, arguments.operands.items[0], &loaded));
 *   TRY(case_options_start(&shared, loaded, &solver));
 *   TRY(case_options_open(&shared, loaded, "spectrum", &folder));
 */
#ifndef RUNTIME_CLI_COMMANDS_H
#define RUNTIME_CLI_COMMANDS_H

#include "common/options.h"
#include "runtime/case/case.h"
#include "runtime/output/folder.h"

/* Under MPI, main.c refuses all commands but the first two. */
DpsbpStatus command_run(int argc, char **argv);
DpsbpStatus command_converge(int argc, char **argv);
DpsbpStatus command_compare(int argc, char **argv);
DpsbpStatus command_spectrum(int argc, char **argv);
DpsbpStatus command_perturb(int argc, char **argv);
DpsbpStatus command_study(int argc, char **argv);
DpsbpStatus command_paper(int argc, char **argv);
DpsbpStatus command_list(int argc, char **argv);
DpsbpStatus command_cache(int argc, char **argv);

typedef struct {
  Words overrides, data;
  const char *out;
  int32_t threads;
  bool overwrite;
} CaseOptions;

/* clang-format off */
#define RESULT_OPTIONS(shared) \
  {"--out", "DIR", "where the results go (default: under results/)", .text = &(shared).out}, \
  {"--overwrite", NULL, "replace the results that DIR holds", .flag = &(shared).overwrite}, \
  {"--threads", "N", "use at most N threads (default: all)", .integer = &(shared).threads, .least = 1, \
   .most = 1024}

#define CASE_OPTIONS(shared) \
  {"--set", "KEY=VALUE", "override a key of the case; may be repeated", .words = &(shared).overrides}, \
  {"--data", "DIR", "let the case read files in DIR too; may be repeated", .words = &(shared).data}, \
  RESULT_OPTIONS(shared)
/* clang-format on */

DpsbpStatus case_options_load(const CaseOptions *options, const char *name, DpsbpCase **loaded);

/* The same for a command that linearises the scheme. It drops the case's limiter, and says so. */
DpsbpStatus case_options_load_unlimited(const CaseOptions *options, const char *name, DpsbpCase **loaded);

/* dpsbp_case_start(), with --threads. */
DpsbpStatus case_options_start(const CaseOptions *options, DpsbpCase *loaded, DpsbpSolver **solver);

/* --out, or results/CASE-COMMAND; results/CASE if `command` is NULL. */
DpsbpStatus case_options_path(const CaseOptions *options, const DpsbpCase *loaded, const char *command,
                              Path *path);

/* Opens that folder, as --overwrite says. */
DpsbpStatus case_options_open(const CaseOptions *options, const DpsbpCase *loaded, const char *command,
                              Folder *folder);

#endif
