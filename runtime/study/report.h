/* report.html and summary.json of a study. */
#ifndef RUNTIME_STUDY_REPORT_H
#define RUNTIME_STUDY_REPORT_H

#include "runtime/output/folder.h"
#include "runtime/study/study.h"

/* Judges the claims, and writes both from the results that there are now. `command` is the one that runs.
 * Without a folder it writes nothing, which serves to check the spec. */
DpsbpStatus study_report(Study *study, const char *command, const Folder *folder);

#endif
