/* What a time stepper is worth: its order, storage, stability region and SSP coefficient. */
#ifndef GENERATOR_STEPPER_REPORT_H
#define GENERATOR_STEPPER_REPORT_H

#include "common/file.h"

/* Whether the argument is a shipped stepper's name, or the path of a stepper's spec. */
bool stepper_find(const char *name_or_path, Path *path);

/* Verifies the spec and prints the report. With a folder, draws stability.png there. */
DpsbpStatus stepper_report(const char *path, const char *folder);

#endif
