/* A job is one command of this program, run as a child process into a folder of its own. So a reader can
 * repeat any of them by hand, and jobs can run side by side, which ARPACK does not allow to threads.
 *
 * Beside its results, the folder holds job.txt, which says what was started there, and log.txt, which appears
 * when it has ended. */
#ifndef RUNTIME_STUDY_JOB_H
#define RUNTIME_STUDY_JOB_H

#include "runtime/study/request.h"

#include <jansson.h>

enum { JOB_NAME_SIZE = 256 };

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
  char name[JOB_NAME_SIZE]; /* its folder, as in "burgers/dg4-split" */
  size_t entry;             /* of its study's `runs` */
  json_t *varied;           /* its values of the keys that this entry varies */
  Request request;
  json_t *summary; /* NULL until the job has ended */
  bool failed;     /* it ended with status 1, and so its summary may lack figures */
  JobOrigin origin;
} Job;

/* Looks at what the job's folder under `root` holds. */
DpsbpStatus job_inspect(Job *job, const char *root);

/* Makes the next job_run() start afresh. */
DpsbpStatus job_forget(Job *job, const char *root);

/* Runs the job, from its checkpoint if that is up to date. A simulation that breaks down, or eigenvalues that
 * do not converge, are results like any other; a failure here means that there is no result. */
DpsbpStatus job_run(Job *job, const char *root, int32_t threads);

/* False if the job has not ended, or if `name` would lead out of its folder. */
bool job_result(const Job *job, const char *root, const char *name, Path *path);

void job_free(Job *job);

#endif
