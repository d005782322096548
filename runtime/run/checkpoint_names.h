/* What the writer and the reader of checkpoints agree on. */
#ifndef RUNTIME_RUN_CHECKPOINT_NAMES_H
#define RUNTIME_RUN_CHECKPOINT_NAMES_H

#include <dpsbp.h>
#include <string.h>

/* The attribute `clock`. Step counts are exact in a double. */
enum { TIME, STEPS, DT, ANCHOR_TIME, ANCHOR_STEPS, FIRST_DT, CLOCK_VALUES };

/* The variables and dimensions of the record. No field's name has a '.', so the second set never clashes. */
enum { HISTORY, HISTORY_VALUE, SNAPSHOTS, SNAPSHOT, RECORD_NAMES };

static inline const char *const *record_names(const DpsbpSolver *solver) {
  static const char *const names[][RECORD_NAMES] = {
      {"run_history", "run_history_value", "run_snapshots", "run_snapshot"},
      {"run.history", "run.history_value", "run.snapshots", "run.snapshot"}};
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  for (int32_t k = 0; k < info->fields * RECORD_NAMES; k++)
    if (strcmp(info->field_names[k / RECORD_NAMES], names[0][k % RECORD_NAMES]) == 0) return names[1];
  return names[0];
}

/* These are there only if the run has probes, or maxima. The attributes are JSON. */
#define PROBES_ATTRIBUTE "probes"
#define PROBES_VARIABLE "run.probes"
#define PROBES_DIMENSION "run.probe_value"
#define MAXIMA_ATTRIBUTE "maxima"

#endif
