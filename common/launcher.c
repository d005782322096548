#include "common/launcher.h"

#include "common/text.h"

#include <stdlib.h>
#include <string.h>

/* The innermost first: mpirun may itself run in a step of Slurm. */
static const struct {
  const char *ranks, *self;
} launchers[] = {{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
                 {"MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_RANK"},
                 {"PMI_SIZE", "PMI_RANK"},
                 {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"}};

/* Of launchers that tell the count to MPI alone. */
static const char *const ranks_alone[] = {"PMIX_RANK", "PMI_RANK", "PMI_ID"};

/* -1 for anything but a count. */
static long count_in(const char *variable) {
  const char *text = getenv(variable);
  int64_t count;
  return text && text_to_integer(text, &count) && count >= 0 ? (long)count : -1;
}

Launch launcher_read(void) {
  for (size_t i = 0; i < COUNT(launchers); i++) {
    const long ranks = count_in(launchers[i].ranks), self = count_in(launchers[i].self);
    if (ranks > 0) return (Launch){ranks, self > 0 ? self : 0, launchers[i].ranks};
  }
  for (size_t i = 0; i < COUNT(ranks_alone); i++)
    if (count_in(ranks_alone[i]) >= 0) return (Launch){0, count_in(ranks_alone[i]), ranks_alone[i]};
  return (Launch){.ranks = 1};
}

/* Settings such as OMPI_CC and OMPI_MCA_btl are the user's, and so are those of the Slurm job as a whole. */
bool launcher_owns(const char *entry) {
  static const char *const prefixes[] = {
      "OMPI_COMM_WORLD_", "OMPI_UNIVERSE_SIZE=", "OMPI_APP_CTX_", "OMPI_MCA_ess", "OMPI_MCA_orte_",
      "OMPI_MCA_pmix=",   "MV2_COMM_WORLD_",     "PMI_",          "PMIX_",        "SLURM_STEP",
      "SLURM_PROCID=",    "SLURM_LOCALID="};
  for (size_t i = 0; i < COUNT(prefixes); i++)
    if (strncmp(entry, prefixes[i], strlen(prefixes[i])) == 0) return true;
  return false;
}
