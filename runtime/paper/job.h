/* A job is one command of this program, run as a child process into a folder of its own. So a reader can
 * repeat any of them by hand, and jobs can run side by side, which ARPACK does not allow to threads.
 *
 * Beside its results, the folder holds job.txt, which says what was started there, and log.txt, which appears
 * when it has ended. */
#ifndef RUNTIME_PAPER_JOB_H
#define RUNTIME_PAPER_JOB_H

#include "common/file.h"

#include <jansson.h>

/* Where a job's results come from, as seen from the present command. */
typedef enum {
  JOB_NOT_RUN,
  JOB_OUT_OF_DATE, /* its folder holds the work of another command, case or program, which is not used */
  JOB_KEPT,        /* from an earlier command */
  JOB_CONTINUED,   /* now, from an earlier command's checkpoint */
  JOB_COMPUTED,    /* now, from the start */
  JOB_ORIGINS
} JobOrigin;

typedef struct {
  char name[64];     /* its folder, as in "burgers/dg4-split" */
  char command[448]; /* as in "spectrum burgers --critical"; no word holds a space */
  json_t *summary;   /* NULL until the job has ended */
  JobOrigin origin;
} Job;

/* Looks at what the job's folder under `root` holds. */
DpsbpStatus job_inspect(Job *job, const char *root);

/* Makes the next job_run() start afresh. */
DpsbpStatus job_forget(Job *job, const char *root);

/* Runs the job, from its checkpoint if that is up to date. A simulation that breaks down, or eigenvalues that
 * do not converge, are results like any other; a failure here means that there is no result. */
DpsbpStatus job_run(Job *job, const char *root, int32_t threads);

/* Appends the command as a shell would need it. */
void job_describe(const Job *job, Text *text);

#endif
