/* A study, as its spec gives it: runs, claims on their results, and what to show. */
#ifndef RUNTIME_STUDY_STUDY_H
#define RUNTIME_STUDY_STUDY_H

#include "common/names.h"
#include "common/script.h"
#include "runtime/data/access.h"
#include "runtime/study/job.h"

/* Of the keys that summary.json has for a study. */
enum { STUDY_VERSION = 1 };

enum { MOST_PARTS = 32, MOST_ENTRIES = 256, MOST_JOBS = 4096, MOST_CLAIMS = 256 };

/* Only the first kind is a claim of the source's with a test of its own, so the tally keeps them apart. */
typedef enum { AS_PRINTED, REINTERPRETED, REPEATED, CLAIM_KINDS } ClaimKind;
typedef enum { AGREES, DIFFERS, SCALED_DOWN, NOT_RUN, OUTCOMES } Outcome;

typedef struct {
  const char *says, *test;
  Value holds;
  bool needs_full_size; /* so that --quick gives no verdict */
  ClaimKind kind;
  Outcome outcome; /* this and `measured` are as last judged */
  Text measured;
} Claim;

/* A spec with `parts` has several, and any other is its own only one. */
typedef struct {
  const char *name, *title, *about;
  const char *scaled_down; /* what --quick changes, or NULL for nothing */
  Value table;
  const char *entries[MOST_ENTRIES]; /* the names of its `runs` */
  size_t entry_count, job_count, claim_count;
  Job *jobs;
  Claim *claims;
} Part;

/* Its strings are plain text, and belong to the script. */
typedef struct {
  Script *script;
  Path name, folder; /* of its file */
  Words data;
  DataFolders readable; /* that folder, and those of `data` */
  bool quick;
  const char *title, *about, *source, *legend; /* all but the first may be NULL */
  bool has_parts;
  size_t part_count;
  Part parts[MOST_PARTS];
  const char *root; /* of the results, once that folder is open */

  /* What the spec's functions look at, and what they have met since study_look_at(). */
  const Part *current;
  bool incomplete; /* a job that has not ended */
  bool lacking;    /* a figure that an ended job does not have */
  Text scratch;
} Study;

static inline void study_look_at(Study *study, const Part *part) {
  study->current = part, study->incomplete = study->lacking = false;
}

#endif
