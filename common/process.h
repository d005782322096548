/* Child processes. No shell is involved, so an argument is never more than an argument. */
#ifndef COMMON_PROCESS_H
#define COMMON_PROCESS_H

#include "common/text.h"

/* Whether PATH holds the program. */
bool process_available(const char *program);

/* Runs `arguments`, which end with NULL, in `folder` (NULL: here), with no input, and waits. All that it
 * prints is appended to `output`, unless that is NULL. A program that cannot start is DPSBP_BAD_INPUT; one
 * that ends badly is DPSBP_FAILED, with the start of what it printed in the message. It gets this
 * environment without the variables of an MPI launcher. */
DpsbpStatus process_run(const char *const *arguments, const char *folder, Text *output);

#endif
