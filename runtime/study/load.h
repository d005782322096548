/* Reading a study's spec. */
#ifndef RUNTIME_STUDY_LOAD_H
#define RUNTIME_STUDY_LOAD_H

#include "runtime/study/study.h"

/* `name` is a shipped study or a path. Close the study after a failure too. */
DpsbpStatus study_open(const char *name, bool quick, const Words *data, Study **study);
void study_close(Study *study);

#endif
