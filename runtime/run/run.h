/* Runs a case into a folder:
 *
 *   summary.json, history.csv, history.png, checkpoint.nc, series.pvd
 *   snapshot-0000.nc, snapshot-0000.vtr, snapshot-0000-FIELD.png, ...   a frame for each snapshot
 *   final.nc, final.vtr, final-FIELD.png, final.csv                     the frame at the stop time
 *   last-valid.nc, ...                                                  in its place, after a breakdown
 *   probes.csv, probes.png, animation-FIELD.gif                         if the case asks for them
 */
#ifndef RUNTIME_RUN_RUN_H
#define RUNTIME_RUN_RUN_H

#include "runtime/run/frame.h"
#include "runtime/run/interrupt.h"

typedef struct {
  const char *out;
  FolderMode mode; /* FOLDER_CONTINUE goes on from the checkpoint, which must be there */
  int32_t threads;
  bool quiet; /* no closing summary */
} RunOptions;

/* Whether FOLDER_CONTINUE has something to go on from. */
bool run_has_checkpoint(const char *out);

/* A state gone invalid is DPSBP_FAILED. So is SIGINT or SIGTERM, after a checkpoint; run_signal() tells the
 * two apart. Collective. */
DpsbpStatus run_case(DpsbpCase *loaded, const RunOptions *options);

#endif
