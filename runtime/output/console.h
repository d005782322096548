/* What a command says while it works. Under MPI, rank 0 speaks for all. */
#ifndef RUNTIME_OUTPUT_CONSOLE_H
#define RUNTIME_OUTPUT_CONSOLE_H

#include "common/terminal.h"

#include <stdbool.h>
#include <stdio.h>

/* Results go to standard output, and notes to standard error. */
void console_print(const char *format, ...) __attribute__((format(printf, 1, 2)));
void console_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints `lead` and then `text`, whose lines break between words and line up after the lead. */
void console_paragraph(const char *lead, const char *text);

/* Seconds on a clock that never jumps. */
double console_seconds(void);

/* A bar with the time left, on standard error if that is a terminal, and never wider than that. */
typedef struct {
  const char *label;
  double first_fraction, started, drawn;
  bool visible;
} Progress;

/* `fraction` of the work is done already, as after a restart. */
Progress progress_begin(const char *label, double fraction);

/* Cheap: it redraws a few times a second at most. */
void progress_update(Progress *progress, double fraction);

/* Wipes the bar. */
void progress_end(Progress *progress);

#endif
