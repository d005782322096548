/* From a part's `runs` to its jobs. */
#ifndef RUNTIME_STUDY_PLAN_H
#define RUNTIME_STUDY_PLAN_H

#include "runtime/study/study.h"

DpsbpStatus plan_jobs(const Study *study, Part *part);

/* Loads the case of each job, so that a slip shows before anything runs. */
DpsbpStatus plan_check(const Study *study, const Part *part);

#endif
