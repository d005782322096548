/* Commands that run side by side, one a processor. */
#ifndef GENERATOR_PROGRAM_JOBS_H
#define GENERATOR_PROGRAM_JOBS_H

#include "common/text.h"

/* Start from {0}. */
typedef struct {
  Text words; /* each followed by a zero */
  size_t word_count;
} Job;

/* Copies the arguments, which end with NULL. */
void job_add(Job *job, const char *const *arguments);
void job_free(Job *job);

/* Starts no more jobs once one has failed, and reports that one. */
DpsbpStatus jobs_run(const Job *jobs, size_t count, const char *folder);

#endif
