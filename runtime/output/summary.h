/* summary.json, whose `format_version` also stands for the CSV files beside it. */
#ifndef RUNTIME_OUTPUT_SUMMARY_H
#define RUNTIME_OUTPUT_SUMMARY_H

#include "runtime/output/folder.h"

#include <jansson.h>

enum { SUMMARY_VERSION = 1 };

/* What all summaries start with: the versions, the command, the case and the resolved problem.
 * `loaded` and `solver` may be NULL. */
json_t *summary_create(const char *command, const DpsbpCase *loaded, const DpsbpSolver *solver);

/* A number, or null if it is not finite. */
json_t *summary_number(double value);

/* An object with a number for each field of the solver. */
json_t *summary_by_field(const DpsbpSolver *solver, const double *values);

/* A string; bytes that are not UTF-8 are taken for Latin-1. */
json_t *summary_string(const char *string);

/* Writes FOLDER/summary.json and releases `summary`. Collective. */
DpsbpStatus summary_write(const Folder *folder, json_t *summary);

#endif
