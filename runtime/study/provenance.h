/* All that decides a job's results, as text. Records are only ever compared, and never taken apart. */
#ifndef RUNTIME_STUDY_PROVENANCE_H
#define RUNTIME_STUDY_PROVENANCE_H

#include "runtime/study/request.h"

enum { RECORD_VERSION = 1 };

/* Appends the version, the command, and a line with the SHA-256 of each of: the program, the case without its
 * lines of comment, its three specs, and its data files. Fails if the case does not load. */
DpsbpStatus provenance_record(const Request *request, Text *record);

#endif
