/* The paper as a list of studies. Each plans some jobs, tests the paper's claims against their results, and
 * lays out their pictures as the paper does. */
#ifndef RUNTIME_PAPER_STUDY_H
#define RUNTIME_PAPER_STUDY_H

#include "runtime/paper/job.h"

enum { MOST_JOBS = 48 };

typedef struct Study Study;

/* A study's jobs and what has come of them. */
typedef struct {
  const Study *study;
  const char *root;
  bool quick;
  size_t job_count;
  Job jobs[MOST_JOBS];
  bool incomplete; /* set by every look at a job that has not ended */
} Work;

/* Only the first kind is a claim of the paper's with a test of its own, so the tally keeps them apart. */
typedef enum { AS_PRINTED, REINTERPRETED, REPEATED, CLAIM_KINDS } ClaimKind;

typedef struct {
  const char *says; /* the paper */
  const char *test; /* what counts as agreement */
  bool (*holds)(Work *work, Text *measured);
  bool needs_full_size; /* so that --quick gives no verdict */
  ClaimKind kind;
} Claim;

/* All strings are plain text. */
struct Study {
  const char *name, *title, *set_up;
  const char *scaled_down;      /* what --quick changes, or NULL for nothing */
  const char *const *operators; /* ends with NULL */
  void (*plan)(Work *work);     /* the longest jobs first; may be NULL */
  struct {
    const char *kind;
    double stop;
  } longest; /* of its evolutions, for claims.h */
  const Claim *claims;
  size_t claim_count;
  void (*show)(Work *work, Text *html);
};

extern const Study gamma_study, burgers_study, swe1d_study, vortex_study, shear_study;

#define NO_UPWINDING "--set upwind.volume=0 --set upwind.interface=0"

/* Adds the job OPERATOR-KIND. */
void work_plan(Work *work, const char *operator_name, const char *kind, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* That job, if it has ended; otherwise NULL. */
const Job *work_job(Work *work, const char *operator_name, const char *kind);

/* The path of one of its files; false if the job has not ended. */
bool work_file(Work *work, const char *operator_name, const char *kind, const char *name, Path *path);

/* A number from its summary, by keys such as "rightmost.re". True is 1, false is 0, and anything else NaN. */
double work_number(Work *work, const char *operator_name, const char *kind, const char *keys);

/* Both ends are NaN if any value was. */
typedef struct {
  double least, most;
} Range;

/* Over the study's operators: of a number, and of its ratio to another. */
Range work_range(Work *work, const char *kind, const char *keys);
Range work_ratio(Work *work, const char *kind, const char *keys, const char *to_keys);

/* Of the share that the first number has in the sum of the two. */
Range work_share(Work *work, const char *kind, const char *keys, const char *other_keys);

/* Appends `before`, then "LEAST to MOST" in three digits. */
void range_describe(Text *text, const char *before, Range range);

#endif
