/* Commands that run side by side, one a processor. */
#ifndef GENERATOR_PROGRAM_COMMAND_LINES_H
#define GENERATOR_PROGRAM_COMMAND_LINES_H

#include "common/text.h"

/* Start from {0}. */
typedef struct {
  Text words; /* each followed by a zero */
  size_t word_count;
} CommandLine;

/* Copies the arguments, which end with NULL. */
void command_line_add(CommandLine *line, const char *const *arguments);
void command_line_free(CommandLine *line);

/* Starts no more commands once one has failed, and reports that one. */
DpsbpStatus command_lines_run(const CommandLine *lines, size_t count, const char *folder);

#endif
