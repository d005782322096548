/* A checkpoint is a field file with the clock, the record and a checksum added. It holds the whole mesh in
 * its natural order, so any number of ranks and threads can go on from it. Both functions are collective. */
#ifndef RUNTIME_RUN_CHECKPOINT_H
#define RUNTIME_RUN_CHECKPOINT_H

#include "runtime/run/record.h"

enum { CHECKPOINT_VERSION = 3 };

DpsbpStatus checkpoint_write(const char *path, const DpsbpCase *loaded, DpsbpSolver *solver,
                             const Record *record);

/* Brings a started solver and an empty record to where the checkpoint was written. A checkpoint that is
 * damaged, or of another mesh, operator or equation, is bad input; so is one with a maximum that the
 * record does not want. The record gets the checkpoint's probes, whatever the case has. */
DpsbpStatus checkpoint_read(const char *path, DpsbpSolver *solver, Record *record);

#endif
