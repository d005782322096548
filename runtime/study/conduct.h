/* Carrying a study out, in a folder that may hold some of its results already. */
#ifndef RUNTIME_STUDY_CONDUCT_H
#define RUNTIME_STUDY_CONDUCT_H

#include "runtime/output/folder.h"
#include "runtime/study/study.h"

typedef struct {
  const char *command, *out;
  const Words *parts; /* to run; all of them if it is empty */
  bool overwrite;
  int32_t threads;
} StudyOptions;

/* FOLDER_CONTINUE for a folder of this study's, and FOLDER_NEW for one that holds no study. Another study's,
 * or one in another format, is refused. */
DpsbpStatus study_folder_mode(const Study *study, const char *out, FolderMode *mode);

/* DPSBP_FAILED if a job gave no result. */
DpsbpStatus study_conduct(Study *study, const StudyOptions *options);

#endif
