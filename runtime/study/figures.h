/* What a study takes from its jobs' results. These look at the study's current part, and note in the study
 * what they did not find. */
#ifndef RUNTIME_STUDY_FIGURES_H
#define RUNTIME_STUDY_FIGURES_H

#include "runtime/study/study.h"

/* The jobs of an item of `runs`, which follow one another. */
typedef struct {
  const Job *first;
  size_t count;
} Jobs;

DpsbpStatus figures_find_entry(const Study *study, const char *name, Jobs *jobs);

/* By its folder's own name, as in "dg4-split". */
DpsbpStatus figures_find_job(const Study *study, const char *name, const Job **job);

/* A varied value, or one from the summary by keys such as "rightmost.re" or "levels[2].steps". It is NULL if
 * the job has not ended, if it is null, or if a job that failed lacks it. Any other absent key is an error.
 */
DpsbpStatus figures_get(Study *study, const Job *job, const char *keys, json_t **figure);

/* Puts a column of a CSV file, or a variable of a NetCDF file, into the study's scratch as doubles. A file
 * that is absent gives none. */
DpsbpStatus figures_read(Study *study, const Job *job, const char *file, const char *name);

#endif
